/** The address of a file that a playlist names. */
export interface Source {
  /** As written in the playlist. */
  readonly src: string;
  /** Absolute, and without a fragment. */
  readonly url: string;
}
