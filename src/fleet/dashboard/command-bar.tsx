import { useState } from 'preact/hooks';
import type { CommandMessage } from '../protocol/messages.ts';
import { isScreenName } from '../protocol/topics.ts';
import type { ScreensView } from '../protocol/views.ts';
import { post, urlOf, useAction, usePolled } from './api.ts';
import { Dialog, ErrorMessage, Form } from './components.tsx';
import { describeScope, formatCount, formatScreenCount } from './format.ts';

type CommandName = CommandMessage['command'];

export const COMMANDS: Readonly<Record<CommandName, { label: string; effect: string }>> = {
  screenshot: { label: 'Screenshot', effect: 'Each screen sends a fresh picture of itself.' },
  report: { label: 'Report now', effect: 'Each screen sends its status and its plays without waiting for its turn.' },
  notify: {
    label: 'Notify',
    effect: 'Raises the event that notify(name) waits for, and fires the trigger of that name.',
  },
  playlist: {
    label: 'Change playlist',
    effect: 'A screen changes only if it can fetch the playlist. One that is offline is told when it returns.',
  },
  reload: { label: 'Reload', effect: 'The page loads again at the end of an item.' },
  'clear-cache': {
    label: 'Clear cache',
    effect: 'Every stored file is removed and fetched again. Until then, there is nothing to play. Plays are kept.',
  },
};

const HARMLESS_COMMANDS: readonly CommandName[] = ['screenshot', 'report'];

/**
 * The buttons that send commands. One that goes to several screens, or that the public would notice, is confirmed
 * first.
 */
export function CommandBar({ scope }: { scope: string }) {
  const [asked, setAsked] = useState<CommandName>();
  const { run, error } = useAction();
  const choose = (command: CommandName) =>
    isScreenName(scope) && HARMLESS_COMMANDS.includes(command)
      ? run(() => post('commands', { scope, command: { command } }))
      : setAsked(command);
  return (
    <div class="commands">
      {Object.entries(COMMANDS).map(([name, { label }]) => (
        <button key={name} type="button" onClick={() => choose(name as CommandName)}>
          {label}
        </button>
      ))}
      <ErrorMessage text={error} />
      {asked && <Confirmation scope={scope} command={asked} onClose={() => setAsked(undefined)} />}
    </div>
  );
}

function Confirmation({ scope, command, onClose }: { scope: string; command: CommandName; onClose(): void }) {
  const counts = usePolled<ScreensView>(urlOf('screens', { scope })).value?.counts;
  const { run, isBusy, error } = useAction();
  const { label, effect } = COMMANDS[command];
  const send = ({ name, url }: Record<string, string>) =>
    run(() => post('commands', { scope, command: { command, name, url: url || null } }).then(onClose));
  return (
    <Dialog title={`${label}: ${describeScope(scope)}`} onClose={onClose}>
      <Form onSubmit={send}>
        <p>{effect}</p>
        {command === 'notify' && (
          <label>
            Name
            <input name="name" required autofocus />
          </label>
        )}
        {command === 'playlist' && (
          <label>
            Address, or nothing to go back to each screen's own
            <input name="url" type="url" placeholder="https://" autofocus />
          </label>
        )}
        <ErrorMessage text={error} />
        <div class="row">
          <span class="muted">
            {counts && `${formatScreenCount(counts.all)}, ${formatCount(counts.online)} online`}
          </span>
          <button type="submit" class="spacer primary" disabled={isBusy}>
            Send
          </button>
        </div>
      </Form>
    </Dialog>
  );
}
