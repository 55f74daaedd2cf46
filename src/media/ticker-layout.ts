// Lays out a ticker's messages along one endless line.

/** Splits a long message into runs, between words where it can, since long text is slow to measure and draw. */
const RUN = /.{1,200}(?: |$)|.{1,200}(?![\p{M}\u200d])|./gsu;
const STARTS_RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** Text that is drawn in one go. */
export interface TextRun {
  readonly text: string;
  readonly direction: 'ltr' | 'rtl';
  readonly leftPx: number;
  readonly widthPx: number;
}

export class TickerLayout {
  readonly #runs: TextRun[] = [];
  readonly #cyclePx: number;

  constructor(messages: readonly string[], gapPx: number, widthPxOf: (text: string) => number) {
    let leftPx = 0;
    for (const message of messages) {
      const direction = STARTS_RIGHT_TO_LEFT.test(message) ? 'rtl' : 'ltr';
      const texts = [...(message.match(RUN) ?? [])];
      for (const text of direction === 'rtl' ? texts.reverse() : texts) {
        const widthPx = widthPxOf(text);
        this.#runs.push({ text, direction, leftPx, widthPx });
        leftPx += widthPx;
      }
      leftPx += gapPx;
    }
    this.#cyclePx = leftPx;
  }

  /** Returns the runs that overlap this range. The first message begins at 0, and nothing lies before it. */
  between(fromPx: number, toPx: number): TextRun[] {
    const cyclePx = this.#cyclePx;
    if (cyclePx < 1) return [];
    const found: TextRun[] = [];
    for (let cycle = Math.max(0, Math.floor(fromPx / cyclePx)); cycle * cyclePx < toPx; cycle++) {
      for (const run of this.#runs) {
        const leftPx = cycle * cyclePx + run.leftPx;
        if (leftPx < toPx && leftPx + run.widthPx > fromPx) found.push({ ...run, leftPx });
      }
    }
    return found;
  }
}
