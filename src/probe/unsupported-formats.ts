import { asciiAt, headOf } from './bytes.ts';

/** Well-known formats that browsers do not play, each with its signature and the format to convert it to. */
const FORMATS: readonly (readonly [signature: RegExp, name: string, instead: string])[] = [
  [/^RIFF.{4}AVI /s, 'AVI', 'MP4'],
  [/^0&\xb2u\x8ef\xcf/, 'Windows Media', 'MP4'],
  [/^FLV/, 'Flash video', 'MP4'],
  [/^\0\0.[\xb3\xba]/s, 'MPEG-1 or MPEG-2', 'MP4'],
  [/^G.{187}G/s, 'an MPEG transport stream', 'MP4'],
  [/^\.(RMF|ra\xfd)/, 'RealMedia', 'MP4'],
  [/^FORM.{4}AIF/s, 'AIFF', 'MP3'],
  [/^\.snd/, 'Sun audio', 'MP3'],
  [/^(II\*\0|MM\0\*)/, 'TIFF', 'JPEG or PNG'],
  [/^.{4}ftyp(hei[cx]|mif1)/s, 'HEIC', 'JPEG'],
  [/^8BPS/, 'a Photoshop file', 'JPEG or PNG'],
];

/** Names the format of a file that `probe` did not find to be media, if it is one of these. */
export async function unsupportedFormatOf(blob: Blob): Promise<{ name: string; instead: string } | undefined> {
  const head = asciiAt(await headOf(blob, 256), 0, 256);
  const found = FORMATS.find(([signature]) => signature.test(head));
  return found && { name: found[1], instead: found[2] };
}
