// Reads WebVTT and SRT, which hold captions or the chapters of a video.

import type { FileFacts } from './facts.ts';
import { textOf } from './text.ts';

/** Far more than a film's subtitles need. */
const MAX_BYTES = 4 * 1024 * 1024;
const TIME = String.raw`(?:\d+:)?\d\d?:\d\d?(?:[.,]\d{1,3})?`;
const TIMES = new RegExp(String.raw`^[ \t]*(${TIME})[ \t]*-->[ \t]*(${TIME})`);
const WEBVTT = /^WEBVTT(\s|$)/;
const SRT = new RegExp(String.raw`^\s*(\d+\s+)?${TIME}[ \t]*-->`);

export interface Caption {
  readonly id: string;
  readonly beginMs: number;
  readonly endMs: number;
  /** It may contain markup. */
  readonly text: string;
}

/** Returns undefined for anything but WebVTT and SRT. Where two cues share a name, the marker is the first one's. */
export async function probeCaptions(head: string, blob: Blob): Promise<FileFacts | undefined> {
  const mimeType = WEBVTT.test(head) ? 'text/vtt' : SRT.test(head) ? 'application/x-subrip' : undefined;
  if (!mimeType) return undefined;

  const markersMs = new Map<string, number>();
  let durationMs = 0;
  for (const { id, text, beginMs, endMs } of await readCaptions(blob)) {
    durationMs = Math.max(durationMs, endMs);
    for (const name of [id, text]) if (name && !markersMs.has(name)) markersMs.set(name, beginMs);
  }
  return { kind: 'chapters', mimeType, durationMs, markersMs: Object.fromEntries(markersMs) };
}

/** Returns the cues in the file's order. Comments, style sheets and other blocks without times are skipped. */
export async function readCaptions(blob: Blob): Promise<Caption[]> {
  const lines = ((await textOf(blob, MAX_BYTES)) ?? '').split(/\r\n?|\n/).map((line) => line.trim());
  const isText = (line: string | undefined) => !!line && !TIMES.test(line);

  return lines.flatMap((line, index) => {
    const [, begin, end] = TIMES.exec(line) ?? [];
    if (!begin || !end) return [];
    let after = index + 1;
    while (isText(lines[after])) after++;
    // Where the empty line between two cues is missing, the next one's number is no part of this one.
    if (lines[after] && after > index + 1 && /^\d+$/.test(lines[after - 1] ?? '')) after--;
    const id = lines[index - 2] ? '' : (lines[index - 1] ?? '');
    return { id, beginMs: msOf(begin), endMs: msOf(end), text: lines.slice(index + 1, after).join('\n') };
  });
}

function msOf(time: string): number {
  const parts = time.replace(',', '.').split(':');
  return Math.round(parts.reduce((seconds, part) => seconds * 60 + Number(part), 0) * 1000);
}
