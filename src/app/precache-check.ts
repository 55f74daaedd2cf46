/** A file of the built page. */
export interface BuiltFile {
  readonly url: string;
  readonly revision: string;
  readonly sizeBytes: number;
}

/**
 * Whether a response is plausibly that file. A server in the middle of a deployment, or a captive portal, answers 200
 * with other content, and a build that stored it would never start again. No hash is compared, because servers may add
 * to what they serve and operators edit the page.
 */
export async function isPlausibleResponse(
  file: BuiltFile,
  response: Response,
  build: readonly BuiltFile[],
): Promise<boolean> {
  if (response.status !== 200) return false;
  const body = await response.clone().blob();
  if (file.url === 'index.html') {
    const html = await body.text();
    const named = html.match(/assets\/index-[\w-]+\.js/g) ?? [];
    return named.length > 0 && named.every((path) => build.some(({ url }) => url === path));
  }
  if (file.url === 'frame.html') return (await body.text()).includes('Placard frame');
  if (!file.url.startsWith('assets/')) return true;
  return body.size >= file.sizeBytes && !body.type.startsWith('text/html');
}
