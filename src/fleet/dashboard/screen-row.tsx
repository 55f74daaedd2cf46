import type { StatusMessage } from '../protocol/messages.ts';
import { groupOf } from '../protocol/topics.ts';
import type { ScreenView } from '../protocol/views.ts';
import { Picture, Presence } from './components.tsx';
import { describeClock, describePlaying, fileNameOf, formatBytes, formatDateTime } from './format.ts';
import { hrefOf } from './view-state.ts';

export function ScreenRow({ screen, nowEpochMs }: { screen: ScreenView; nowEpochMs: number }) {
  const { name, status, isOnline } = screen;
  const group = groupOf(name);
  return (
    <tr class={isOnline ? '' : 'away'}>
      <td>
        <div class="named">
          <a href={hrefOf({ screen: name })} tabIndex={-1} aria-label="Picture">
            <Picture screen={screen} />
          </a>
          <div>
            <a class="name" href={hrefOf({ screen: name })} aria-label={name}>
              {name.slice(group.length + 1)}
            </a>
            <small>
              <a href={hrefOf({ scope: group, page: '0' })} title="Show this group">
                {group}
              </a>
            </small>
          </div>
        </div>
      </td>
      <td>
        <Presence screen={screen} nowEpochMs={nowEpochMs} />
        {status && <small>Placard {status.version}</small>}
      </td>
      {status ? <StatusCells screen={screen} status={status} /> : <td colSpan={5} />}
    </tr>
  );
}

function StatusCells({ screen: { filters }, status }: { screen: ScreenView; status: StatusMessage }) {
  const { playlist, release, offlineReady, storage, faults } = status;
  const [fault] = faults;
  return (
    <>
      <td title={describePlaying(status)}>
        <span class={status.state === 'playing' ? '' : 'warn'}>{describePlaying(status)}</span>
        <small title={playlist ?? ''}>{playlist && fileNameOf(playlist)}</small>
      </td>
      <td>
        {formatDateTime(release?.storedAt)}
        <small class={offlineReady ? '' : 'warn'}>{offlineReady ? 'Ready for offline' : 'Not ready for offline'}</small>
      </td>
      <td>
        {storage?.isQuotaNominal && <small>{formatBytes(storage.usageBytes)} used</small>}
        {storage && !storage.isQuotaNominal && (
          <>
            <progress
              class={filters.includes('storage') ? 'warn' : ''}
              value={storage.usageBytes}
              max={storage.quotaBytes}
            />
            <small>
              {formatBytes(storage.usageBytes)} of {formatBytes(storage.quotaBytes)}
            </small>
          </>
        )}
      </td>
      <td class={filters.includes('clock') ? 'warn' : 'muted'}>{describeClock(status)}</td>
      <td title={fault?.message}>
        {fault ? <code class="warn">{fault.code}</code> : <span class="muted">None</span>}
        {faults.length > 1 && ` +${faults.length - 1}`}
        {fault && <small>{fault.message}</small>}
      </td>
    </>
  );
}
