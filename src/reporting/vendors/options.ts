export interface ReportOptions {
  /** The vendor whose namespace and file names the XML reports have. Default: `garlic`. */
  readonly style?: 'garlic' | 'iadea' | undefined;
  /** Starts the page again, as a server's tasks ask. Without it they are all reported as aborted. */
  readonly reload?: (() => unknown) | undefined;
}
