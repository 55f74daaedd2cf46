import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import type { StatusMessage } from '../protocol/messages.ts';
import type { FleetView, ScreenView } from '../protocol/views.ts';
import { post, urlOf, useAction, usePolled } from './api.ts';
import { CommandBar } from './command-bar.tsx';
import { Dialog, ErrorMessage, Picture, Presence } from './components.tsx';
import { Enrol } from './enrol.tsx';
import {
  describeClock,
  describePlaying,
  formatAgo,
  formatBytes,
  formatCount,
  formatDateTime,
  formatDuration,
} from './format.ts';
import { RecentCommand } from './sent-commands.tsx';
import { hrefOf, updateView } from './view-state.ts';

/** Someone may be waiting for a screenshot. */
const POLL_EVERY_MS = 1000;

/** The dialog with one screen's picture, status, faults and commands. */
export function ScreenPanel({ name, fleet }: { name: string; fleet: FleetView }) {
  const { value: screen, error } = usePolled<ScreenView>(urlOf('screen', { screen: name }), POLL_EVERY_MS);
  const removal = useAction();
  const [isRekeying, setRekeying] = useState(false);
  const { nowEpochMs, dispatches, isEmbedded } = fleet;
  const close = () => updateView({ screen: '' });
  const remove = () =>
    confirm(`Remove ${name}? Its key stops working. Its plays are kept.`) &&
    removal.run(() => post('remove', { screen: name }).then(close));

  return (
    <Dialog title={name} class="panel" onClose={close}>
      <ErrorMessage text={error ?? removal.error} />
      {screen && (
        <>
          <Picture screen={screen} />
          <div class="row">
            <Presence screen={screen} nowEpochMs={nowEpochMs} />
            <span class="spacer muted">
              {screen.pictureEpochMs
                ? `Picture taken ${formatAgo(screen.pictureEpochMs, nowEpochMs)}`
                : 'No picture yet'}
            </span>
          </div>
          <CommandBar scope={name} />
          <RecentCommand dispatch={dispatches.find(({ scope }) => scope === name)} nowEpochMs={nowEpochMs} />
          {screen.status && <StatusDetails status={screen.status} />}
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

function StatusDetails({ status }: { status: StatusMessage }) {
  const { faults, release, storage, uptimeMs, queuedPlays } = status;
  const facts = {
    Playing: describePlaying(status),
    Playlist: status.playlist,
    Release:
      release &&
      `${formatDateTime(release.storedAt)}, ${formatCount(release.files)} files, ${formatBytes(release.bytes)}`,
    Offline: status.offlineReady ? 'Ready to restart' : 'Not ready',
    Storage:
      storage &&
      `${formatBytes(storage.usageBytes)} ${storage.isQuotaNominal ? 'used' : `of ${formatBytes(storage.quotaBytes)}`}`,
    Clock: `${describeClock(status)}, ${status.timeZone ?? 'zone unknown'}`,
    'Plays to send': queuedPlays === null ? null : formatCount(queuedPlays),
    'Up for': uptimeMs === null ? null : formatDuration(uptimeMs),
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
