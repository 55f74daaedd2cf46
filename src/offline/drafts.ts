import { keyOf, type Release, type ReleaseFiles, type Validators } from './release.ts';
import type { Store } from './store.ts';
import { canTell } from './validators.ts';

/** A smaller file is fetched again sooner than it is worth a note. */
const NOTED_FROM_BYTES = 256 * 1024;

/** A download that no release holds yet. It may be whole or not. */
export interface Draft {
  readonly key: string;
  readonly validators: Validators;
  /** After redirects. */
  readonly url: string;
  readonly contentType: string;
}

/** Whether its rest could be told from the rest of another version. */
export function isResumable({ validators }: Draft): boolean {
  return canTell(validators) && Number(validators.contentLength) > 0;
}

/** One store's drafts by URL. The large ones are noted there, so that they are taken up again after a power cut. */
export class Drafts {
  readonly #store: Store;
  readonly #drafts = new Map<string, Draft>();
  readonly #adopted = new Map<string, Draft>();
  #isLoaded = false;

  constructor(store: Store) {
    this.#store = store;
  }

  get keys(): string[] {
    return [...this.#drafts.values()].map(({ key }) => key);
  }

  /** A note may be out of date, and name a body that one of these releases has since taken over. */
  async load(releases: readonly Release[]): Promise<void> {
    if (this.#isLoaded) return;
    this.#isLoaded = true;
    const note = await this.#store.readNote('drafts');
    for (const [url, draft] of note instanceof Map ? note : []) {
      const isSound = typeof draft?.key === 'string' && draft.validators instanceof Object;
      if (isSound && !releases.some(({ files }) => keyOf(files[url]) === draft.key)) this.#drafts.set(url, draft);
    }
  }

  get(url: string): Draft | undefined {
    return this.#drafts.get(url);
  }

  async begin(url: string, details: Omit<Draft, 'key'>): Promise<Draft> {
    await this.discard(url);
    const draft = { ...details, key: this.#store.bodies.newKey() };
    this.#drafts.set(url, draft);
    if (isWorthNoting(draft)) await this.#save();
    return draft;
  }

  /** A release has been made current. Only the unfinished drafts of its own files are of any more use. */
  async settle(files: ReleaseFiles): Promise<void> {
    const countBefore = this.#adopted.size + this.#drafts.size;
    this.#adopted.clear();
    for (const [url, { key }] of this.#drafts) if (!files[url] || keyOf(files[url]) === key) this.#drafts.delete(url);
    if (this.#drafts.size < countBefore) await this.#save();
  }

  async discard(url: string): Promise<void> {
    const draft = this.#drafts.get(url);
    if (!draft) return;
    this.#drafts.delete(url);
    await this.#store.bodies.delete(draft.key);
  }

  /** Makes a whole draft a file. The note keeps it until a release does. */
  adopt(url: string): void {
    const draft = this.#drafts.get(url);
    this.#drafts.delete(url);
    if (draft && isWorthNoting(draft)) this.#adopted.set(url, draft);
  }

  #save(): Promise<void> {
    const noted = [...this.#adopted, ...this.#drafts].filter(([, draft]) => isWorthNoting(draft));
    return this.#store.writeNote('drafts', new Map(noted));
  }
}

function isWorthNoting(draft: Draft): boolean {
  return isResumable(draft) && Number(draft.validators.contentLength) >= NOTED_FROM_BYTES;
}
