import type { DispatchView, FleetView } from '../protocol/views.ts';
import { COMMANDS } from './command-bar.tsx';
import { hrefOf } from './place.ts';
import { agoOf, countOf, scopeOf } from './words.ts';

const NEWS_MS = 60_000;

export function Dispatches({ fleet: { dispatches, nowEpochMs } }: { fleet: FleetView }) {
  if (dispatches.length === 0) return <p class="card empty">No command has been sent since the collector started.</p>;
  return dispatches.map((dispatch) => (
    <Dispatch key={dispatch.command.id} dispatch={dispatch} nowEpochMs={nowEpochMs} />
  ));
}

/** A command that has just been sent. */
export function CommandNews({ dispatch, nowEpochMs }: { dispatch: DispatchView | undefined; nowEpochMs: number }) {
  const isNews = dispatch && nowEpochMs - dispatch.sentEpochMs < NEWS_MS;
  return isNews ? <Dispatch dispatch={dispatch} nowEpochMs={nowEpochMs} /> : null;
}

function Dispatch({ dispatch, nowEpochMs }: { dispatch: DispatchView; nowEpochMs: number }) {
  const { command, scope, sentEpochMs, expected, done, failed, errors } = dispatch;
  const total = Math.max(expected, done + failed);
  const detail = 'url' in command ? (command.url ?? 'back to its own') : 'name' in command && command.name;
  return (
    <section class="card dispatch" role="status">
      <div class="row">
        <span>
          <strong>{COMMANDS[command.command].label}</strong> {detail && <code>{detail}</code>}{' '}
          <span class="muted">
            to {scopeOf(scope)}, {agoOf(sentEpochMs, nowEpochMs)}
          </span>
        </span>
        <span class="spacer">
          {total === 0 ? 'No screen was online' : `${countOf(done)} of ${countOf(total)} done`}
          {failed > 0 && <span class="bad">, {countOf(failed)} failed</span>}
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
