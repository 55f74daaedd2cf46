#!/usr/bin/env bash
# Remakes the media in test/fixtures. Needs ffmpeg; the tests themselves do not.
set -euo pipefail
cd "$(dirname "$0")/../test/fixtures"

make() { ffmpeg -loglevel error -y "${@:1:$#-1}" -fflags +bitexact -map_metadata -1 "${!#}"; }
# A film of plain colours, each held for the same number of seconds.
film() {
  local seconds=$1 parts='' labels='' count=0
  shift
  for colour in "$@"; do
    parts+="color=$colour:size=160x90:rate=20:duration=$seconds[c$count];"
    labels+="[c$count]"
    count=$((count + 1))
  done
  echo "$parts${labels}concat=n=$count,scale=out_color_matrix=bt709"
}
BT709=(-pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1)
VP9=(-c:v libvpx-vp9 -g 10 "${BT709[@]}")
TONE=(-f lavfi -i sine=440:duration=12 -c:a libopus -b:a 6k)

make -f lavfi -i "$(film 0.25 0xff0000 0x0000ff)" "${VP9[@]}" short.webm
make -f lavfi -i "$(film 0.5 0xff0000 0x0000ff)" -c:v libx264 "${BT709[@]}" short.mp4
make -i short.mp4 -c copy -movflags +faststart index-first.mp4
make -f lavfi -i "$(film 20 0xff0000 0x00ff00 0x0000ff)" "${VP9[@]}" -r 5 -t 60 minute.webm
make -f lavfi -i "$(film 12 0x00ffff)" "${TONE[@]}" "${VP9[@]}" -r 5 -t 12 with-sound.webm
make -f lavfi -i "color=0xff0000:size=80x90:rate=5:duration=2,format=yuva420p,pad=160:90:0:0:black@0" \
  -c:v libvpx-vp9 -pix_fmt yuva420p half-clear.webm
make "${TONE[@]}" tone.ogg
make -f lavfi -i sine=440:duration=1:sample_rate=8000 -b:a 8k tone.mp3

# With timestamps that begin at 15 minutes: in fragments, behind an edit list, and in Matroska's clusters.
mkdir -p late
LATE=(-output_ts_offset 900)
LATE_FILM=(-f lavfi -i "$(film 1 0xff0000 0x00ff00 0x0000ff)" -r 5 -t 3 "${LATE[@]}")
make "${LATE_FILM[@]}" -c:v libx264 "${BT709[@]}" -bf 0 -avoid_negative_ts disabled -use_editlist 0 \
  -movflags frag_keyframe+empty_moov+frag_discont+delay_moov late/fragments.mp4
make "${LATE_FILM[@]}" -c:v libx264 "${BT709[@]}" late/edited.mp4
make "${LATE_FILM[@]}" "${VP9[@]}" late/clusters.webm
make -f lavfi -i sine=440:duration=3:sample_rate=16000 -b:a 6k "${LATE[@]}" late/tone.webm

# Red on the left, blue on the right.
for format in jpg gif webp avif bmp; do
  make -f lavfi -i 'color=0xff0000:size=16x16,pad=32:16:0:0:0x0000ff' -frames:v 1 "halves.$format"
done

# Red and green above, blue and yellow below.
make -f lavfi -i 'color=0xff0000:size=32x16,pad=64:16:0:0:0x00ff00[a];color=0x0000ff:size=32x16,pad=64:16:0:0:0xffff00[b];[a][b]vstack' \
  -frames:v 1 -q:v 2 quarters.jpg

# Red, green and blue for a second each, for ever.
LIGHTS=(-f lavfi -i "$(film 1 0xff0000 0x00ff00 0x0000ff | sed 's/,scale.*/,fps=1/')")
make "${LIGHTS[@]}" -vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse' lights.gif
make "${LIGHTS[@]}" -plays 0 -f apng lights.png
make "${LIGHTS[@]}" -c:v libwebp_anim -lossless 1 -loop 0 lights.webp

# A blot that crosses a clear ground in ten frames, so that each frame is a patch with transparency. It plays twice.
BLOT=(-f lavfi -i "color=black@0:size=40x20:rate=10:duration=1,format=rgba,geq=r=255:g=N*25:b=0:a='255*(lt(hypot(X-N*4,Y-10),6)+lt(Y,2))'")
make "${BLOT[@]}" -vf 'split[a][b];[a]palettegen[p];[b][p]paletteuse' -loop 1 blot.gif
make "${BLOT[@]}" -plays 2 -f apng blot.png
make "${BLOT[@]}" -c:v libwebp_anim -loop 2 blot.webp

# HLS with sound: red, green and blue for two seconds each, in segments of a second.
mkdir -p stream
make -f lavfi -i "$(film 2 0xff0000 0x00ff00 0x0000ff)" -f lavfi -i sine=440:duration=6:sample_rate=22050 -c:a aac -b:a 8k \
  -c:v libx264 "${BT709[@]}" -r 5 -g 5 -bf 0 -sc_threshold 0 -t 6 -hls_time 1 -hls_playlist_type vod \
  -hls_segment_filename stream/%d.mpegts stream/index.m3u8

# In codecs that not every browser decodes.
mkdir -p codecs
BRIEF=(-f lavfi -i color=red:size=32x32:rate=5 -f lavfi -i anullsrc=r=48000:cl=mono -t 0.4)
make "${BRIEF[@]}" -an -c:v libx265 -x265-params log-level=none:info=0 codecs/hevc.mp4
make "${BRIEF[@]}" -an -c:v mpeg4 codecs/mpeg4.mp4
make "${BRIEF[@]}" -c:v libx264 -c:a ac3 -b:a 32k codecs/ac3.mp4
make "${BRIEF[@]}" -vn -c:a alac codecs/alac.m4a
