// The dashboard's client of the fleet's API.

import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import type { CancelTimer } from '../../shared/clock.ts';
import { useClock } from './clock-context.ts';

const POLL_EVERY_MS = 2000;

/** Undefined until the collector has first answered. */
export const isSignedIn = signal<boolean | undefined>(undefined);
/** Counts this page's POSTs. Each makes everything that is polled be fetched again at once. */
const changes = signal(0);

export function urlOf(name: string, query: Readonly<Record<string, string | number>> = {}): string {
  return `api/${name}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]))}`;
}

/** Rejects with a message for the operator. */
export async function post<Answer>(name: string, body: object = {}): Promise<Answer> {
  const answer = await fetchJson<Answer>(urlOf(name), { method: 'POST', body: JSON.stringify(body) });
  changes.value++;
  return answer;
}

async function fetchJson<Answer>(url: string, init: RequestInit): Promise<Answer> {
  const response = await fetch(url, init).catch(() => {
    throw new Error('The collector does not answer.');
  });
  if (response.status === 401) isSignedIn.value = false;
  if (!response.ok) throw new Error(await response.text());
  isSignedIn.value = true;
  return response.json();
}

/** Polls a URL, and gives its latest answer. During an error, the last good answer stays. */
export function usePolled<Answer>(url: string, everyMs = POLL_EVERY_MS): { value?: Answer; error?: string } {
  const [state, setState] = useState<{ value?: Answer; error?: string }>({});
  const clock = useClock();
  useEffect(() => {
    const stop = new AbortController();
    let cancelTimer: CancelTimer | undefined;
    async function poll(): Promise<void> {
      const outcome = await fetchJson<Answer>(url, { signal: stop.signal }).then(
        (value) => ({ value, error: undefined }),
        ({ message }: Error) => ({ error: message }),
      );
      if (stop.signal.aborted) return;
      setState((last) => ({ ...last, ...outcome }));
      if (isSignedIn.peek() !== false) cancelTimer = clock.after(everyMs, poll);
    }
    void poll();
    return () => {
      stop.abort();
      cancelTimer?.();
    };
  }, [url, everyMs, changes.value]);
  return state;
}

/** Runs a button's action, and keeps whether it is under way and why it failed. */
export function useAction(): { run(work: () => Promise<unknown>): void; isBusy: boolean; error?: string } {
  const [state, setState] = useState<{ isBusy: boolean; error?: string }>({ isBusy: false });
  function run(work: () => Promise<unknown>): void {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      ({ message }: Error) => setState({ isBusy: false, error: message }),
    );
  }
  return { ...state, run };
}
