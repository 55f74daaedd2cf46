/** The name of a Web Lock. While a page holds it, a new service worker waits for that page to say when to take over. */
export function takeoverLockNameOf(urlInScope: string): string {
  return `placard-handover ${new URL('.', urlInScope).pathname}`;
}
