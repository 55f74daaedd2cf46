import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import type { StatusMessage } from '../protocol/messages.ts';
import type { FleetView, ScreenView } from '../protocol/views.ts';
import { post, urlOf, useAttempt, usePolled } from './api.ts';
import { CommandBar } from './command-bar.tsx';
import { CommandNews } from './dispatches.tsx';
import { Enrol } from './enrol.tsx';
import { Dialog, Picture, Presence, Problem } from './parts.tsx';
import { adjust, hrefOf } from './place.ts';
import { agoOf, bytesOf, clockOf, countOf, lengthOf, momentOf, playingOf } from './words.ts';

/** Someone may be waiting for a screenshot. */
const POLL_EVERY_MS = 1000;

export function ScreenPanel({ name, fleet }: { name: string; fleet: FleetView }) {
  const { value: screen, error } = usePolled<ScreenView>(urlOf('screen', { screen: name }), POLL_EVERY_MS);
  const removal = useAttempt();
  const [isRekeying, setRekeying] = useState(false);
  const { nowEpochMs, dispatches, isEmbedded } = fleet;
  const close = () => adjust({ screen: '' });
  const remove = () =>
    confirm(`Remove ${name}? Its key stops working. Its plays are kept.`) &&
    removal.attempt(() => post('remove', { screen: name }).then(close));

  return (
    <Dialog title={name} class="panel" onClose={close}>
      <Problem text={error ?? removal.error} />
      {screen && (
        <>
          <Picture screen={screen} />
          <div class="row">
            <Presence screen={screen} nowEpochMs={nowEpochMs} />
            <span class="spacer muted">
              {screen.pictureEpochMs ? `Picture taken ${agoOf(screen.pictureEpochMs, nowEpochMs)}` : 'No picture yet'}
            </span>
          </div>
          <CommandBar scope={name} />
          <CommandNews dispatch={dispatches.find(({ scope }) => scope === name)} nowEpochMs={nowEpochMs} />
          {screen.status && <Facts status={screen.status} />}
          <div class="row">
            <a class="button" href={hrefOf({ tab: 'plays', scope: name, screen: '' })}>
              Show its plays
            </a>
            <button type="button" class="spacer" onClick={() => setRekeying(true)}>
              New key
            </button>
            <button type="button" class="bad" onClick={remove}>
              Remove
            </button>
          </div>
        </>
      )}
      {isRekeying && <Enrol isEmbedded={isEmbedded} replacing={name} onClose={() => setRekeying(false)} />}
    </Dialog>
  );
}

function Facts({ status }: { status: StatusMessage }) {
  const { faults, release, storage, uptimeMs, queuedPlays } = status;
  const facts = {
    Playing: playingOf(status),
    Playlist: status.playlist,
    Release: release && `${momentOf(release.storedAt)}, ${countOf(release.files)} files, ${bytesOf(release.bytes)}`,
    Offline: status.offlineReady ? 'Ready to restart' : 'Not ready',
    Storage: storage && `${bytesOf(storage.usageBytes)} of ${bytesOf(storage.quotaBytes)}`,
    Clock: `${clockOf(status)}, ${status.timeZone ?? 'zone unknown'}`,
    'Plays to send': queuedPlays === null ? null : countOf(queuedPlays),
    'Up for': uptimeMs === null ? null : lengthOf(uptimeMs),
    Player: `Placard ${status.version}, ${status.renderer ?? 'no renderer'}`,
    'Player id': status.playerId,
  };
  return (
    <>
      {faults.map(({ code, message }, index) => (
        <p key={index} class="fault">
          <code class="warn">{code}</code> {message}
        </p>
      ))}
      <dl>
        {Object.entries(facts).map(([title, value]) => (
          <Fragment key={title}>
            <dt>{title}</dt>
            <dd>{value ?? 'Unknown'}</dd>
          </Fragment>
        ))}
      </dl>
    </>
  );
}
