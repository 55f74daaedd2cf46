// Writing to the terminal: results, messages, colours and the width of text.

import { styleText } from 'node:util';

type Style = Parameters<typeof styleText>[0];
export type Paint = (style: Style, text: string) => string;

/** Prints the command's result, on standard output. */
export function printResult(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Prints a message for the person who runs the command, on standard error. */
export function printMessage(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Colours text for a terminal, or for any stream with FORCE_COLOR. NO_COLOR has the last word. */
export function paintFor(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isOn = !NO_COLOR && (FORCE_COLOR ? !/^(0|false)$/.test(FORCE_COLOR) : stream.isTTY && TERM !== 'dumb');
  return (style, text) => (isOn && text ? styleText(style, text, { validateStream: false }) : text);
}

/** Replaces control characters, so that a playlist's text cannot send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;

/** How many columns of a terminal a text takes. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, '').replace(WIDE, '..')].length;
}
