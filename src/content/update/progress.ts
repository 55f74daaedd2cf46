/** How far the download of a release has got. */
export interface DownloadProgress {
  readonly doneFiles: number;
  readonly totalFiles: number;
  /** From 0 to 1, with every file counting the same. */
  readonly fraction: number;
}

/** Adds up the progress of the files in one round of checks. */
export class ProgressMeter {
  #totalFiles = 0;
  readonly #onProgress: ((progress: DownloadProgress) => void) | undefined;
  readonly #underWay = new Map<string, number>();
  #doneFiles = 0;

  constructor(onProgress: ((progress: DownloadProgress) => void) | undefined) {
    this.#onProgress = onProgress;
  }

  expect(moreFiles: number): void {
    this.#totalFiles += moreFiles;
    this.#report();
  }

  advance(url: string, fraction: number): void {
    this.#underWay.set(url, fraction);
    this.#report();
  }

  finish(url: string): void {
    this.#underWay.delete(url);
    this.#doneFiles++;
    this.#report();
  }

  #report(): void {
    const done = [...this.#underWay.values()].reduce((sum, fraction) => sum + fraction, this.#doneFiles);
    const fraction = this.#totalFiles > 0 ? done / this.#totalFiles : 1;
    this.#onProgress?.({ doneFiles: this.#doneFiles, totalFiles: this.#totalFiles, fraction });
  }
}
