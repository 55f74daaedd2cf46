/** Waits this long, or until `cutShort` is told of an event. Rejects when the signal aborts. */
export async function pause(
  ms: number,
  signal: AbortSignal,
  cutShort?: { readonly target: EventTarget; readonly type: string },
): Promise<void> {
  signal.throwIfAborted();
  const woken = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  await new Promise((wake) => {
    if (ms < Infinity) timer = setTimeout(wake, ms);
    cutShort?.target.addEventListener(cutShort.type, wake, { signal: woken.signal });
    signal.addEventListener('abort', wake, { signal: woken.signal });
  });
  clearTimeout(timer);
  woken.abort();
  signal.throwIfAborted();
}
