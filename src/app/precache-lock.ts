/** The name of a lock that a page holds to say that it will choose the moment for a new build. */
export function handoverLockOf(urlInScope: string): string {
  return `placard-handover ${new URL('.', urlInScope).pathname}`;
}
