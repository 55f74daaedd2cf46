// How the page talks to the collector.

import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';

const POLL_EVERY_MS = 2000;

/** Undefined until the collector has first answered. */
export const isSignedIn = signal<boolean | undefined>(undefined);
/** Counts what this page has changed, so that all it shows is fetched again at once. */
const changes = signal(0);

export function urlOf(name: string, query: Readonly<Record<string, string | number>> = {}): string {
  return `api/${name}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]))}`;
}

/** Rejects with words for the operator. */
export async function post<Answer>(name: string, body: object = {}): Promise<Answer> {
  const answer = await ask<Answer>(urlOf(name), { method: 'POST', body: JSON.stringify(body) });
  changes.value++;
  return answer;
}

async function ask<Answer>(url: string, init: RequestInit): Promise<Answer> {
  const response = await fetch(url, init).catch(() => {
    throw new Error('The collector does not answer.');
  });
  if (response.status === 401) isSignedIn.value = false;
  if (!response.ok) throw new Error(await response.text());
  isSignedIn.value = true;
  return response.json();
}

/** The latest answer to a question that is asked again and again. The last good one stays through an error. */
export function usePolled<Answer>(url: string, everyMs = POLL_EVERY_MS): { value?: Answer; error?: string } {
  const [state, setState] = useState<{ value?: Answer; error?: string }>({});
  useEffect(() => {
    const stop = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    async function poll(): Promise<void> {
      const news = await ask<Answer>(url, { signal: stop.signal }).then(
        (value) => ({ value, error: undefined }),
        ({ message }: Error) => ({ error: message }),
      );
      if (stop.signal.aborted) return;
      setState((last) => ({ ...last, ...news }));
      if (isSignedIn.peek() !== false) timer = setTimeout(poll, everyMs);
    }
    void poll();
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [url, everyMs, changes.value]);
  return state;
}

/** Runs what a button asks for, and keeps why it failed. */
export function useAttempt(): { attempt(work: () => Promise<unknown>): void; isBusy: boolean; error?: string } {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });
  function attempt(work: () => Promise<unknown>): void {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      ({ message }: Error) => setState({ isBusy: false, error: message }),
    );
  }
  return { ...state, attempt };
}
