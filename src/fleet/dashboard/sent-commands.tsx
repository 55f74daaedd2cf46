import type { FleetView, SentCommandView } from '../protocol/views.ts';
import { COMMANDS } from './command-bar.tsx';
import { describeScope, formatAgo, formatCount } from './format.ts';
import { hrefOf } from './view-state.ts';

const RECENT_MS = 60_000;

/** The Commands tab: the latest commands, and how many screens have carried each out. */
export function SentCommands({ fleet: { dispatches, nowEpochMs } }: { fleet: FleetView }) {
  if (dispatches.length === 0) return <p class="card empty">No command has been sent since the collector started.</p>;
  return dispatches.map((dispatch) => (
    <SentCommand key={dispatch.command.id} dispatch={dispatch} nowEpochMs={nowEpochMs} />
  ));
}

/** Shows a command's progress for the first minute after it was sent. */
export function RecentCommand({ dispatch, nowEpochMs }: { dispatch: SentCommandView | undefined; nowEpochMs: number }) {
  const isRecent = dispatch && nowEpochMs - dispatch.sentEpochMs < RECENT_MS;
  return isRecent ? <SentCommand dispatch={dispatch} nowEpochMs={nowEpochMs} /> : null;
}

function SentCommand({ dispatch, nowEpochMs }: { dispatch: SentCommandView; nowEpochMs: number }) {
  const { command, scope, sentEpochMs, expected, done, failed, errors } = dispatch;
  const total = Math.max(expected, done + failed);
  const detail = 'url' in command ? (command.url ?? 'back to its own') : 'name' in command && command.name;
  return (
    <section class="card dispatch" role="status">
      <div class="row">
        <span>
          <strong>{COMMANDS[command.command].label}</strong> {detail && <code>{detail}</code>}{' '}
          <span class="muted">
            to {describeScope(scope)}, {formatAgo(sentEpochMs, nowEpochMs)}
          </span>
        </span>
        <span class="spacer">
          {total === 0 ? 'No screen was online' : `${formatCount(done)} of ${formatCount(total)} done`}
          {failed > 0 && <span class="bad">, {formatCount(failed)} failed</span>}
        </span>
        <progress class="good" value={done} max={total} />
      </div>
      {errors.map(({ screen, error }) => (
        <p key={screen} class="muted">
          <a href={hrefOf({ screen })}>{screen}</a>: {error}
        </p>
      ))}
    </section>
  );
}
