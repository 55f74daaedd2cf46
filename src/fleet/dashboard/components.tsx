// Small components that several of the dashboard's views use.

import type { ComponentChildren } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { ScreenView } from '../protocol/views.ts';
import { urlOf } from './api.ts';
import { formatDuration } from './format.ts';

export function Brand() {
  return (
    <h1 class="brand">
      <img src="icon.svg" alt="" />
      Placard <span>fleet</span>
    </h1>
  );
}

export function ErrorMessage({ text }: { text: string | undefined }) {
  return text ? (
    <p class="problem" role="alert">
      {text}
    </p>
  ) : null;
}

export function Dialog(props: { title: string; class?: string; onClose(): void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class={props.class} aria-labelledby={titleId} closedby="any" onClose={props.onClose}>
      <div class="row">
        <h2 id={titleId}>{props.title}</h2>
        <button type="button" class="quiet" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      {props.children}
    </dialog>
  );
}

/** A form that passes its fields to `onSubmit` by name, and does not navigate. */
export function Form(props: { onSubmit(fields: Record<string, string>): void; children: ComponentChildren }) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit(Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>);
      }}
    >
      {props.children}
    </form>
  );
}

export function Picture({ screen: { name, pictureEpochMs, isOnline } }: { screen: ScreenView }) {
  const src = pictureEpochMs && urlOf('picture', { screen: name, at: pictureEpochMs });
  return (
    <div class={isOnline ? 'picture' : 'picture stale'}>
      {src && <img src={src} alt={`What ${name} showed`} loading="lazy" />}
    </div>
  );
}

export function Presence({
  screen: { isOnline, seenEpochMs },
  nowEpochMs,
}: {
  screen: ScreenView;
  nowEpochMs: number;
}) {
  if (isOnline) return <span class="dot good">Online</span>;
  if (seenEpochMs === null) return <span class="dot muted">Never seen</span>;
  return <span class="dot bad">Offline {formatDuration(Math.max(1000, nowEpochMs - seenEpochMs))}</span>;
}
