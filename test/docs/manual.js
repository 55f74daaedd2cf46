import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const FENCE = /^( *)```(\w*)\n(.*?)^\1```$/gms;

/** `prose` is the text without its samples. */
export const PAGES = ['.', 'docs']
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((path) => path.endsWith('.md'))
  .map((path) => {
    const text = readFileSync(join(ROOT, path), 'utf8');
    return { path, text, prose: text.replace(FENCE, '') };
  });

/** `name` is that of the file which the paragraph before a sample says to save it as. */
export const SAMPLES = PAGES.flatMap(({ path, text }) =>
  [...text.matchAll(FENCE)].map(({ 2: language, 3: sample, index }) => ({
    page: path,
    place: `${path}:${text.slice(0, index).split('\n').length}`,
    name: /as `([\w-]+\.smil)`[^`]*$/.exec(text.slice(0, index))?.[1],
    language,
    text: sample,
  })),
);

export const samplesIn = (...languages) => SAMPLES.filter(({ language }) => languages.includes(language));
