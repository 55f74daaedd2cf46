import { useState } from 'preact/hooks';
import type { CommandMessage } from '../protocol/messages.ts';
import { isScreenName } from '../protocol/topics.ts';
import type { ScreensView } from '../protocol/views.ts';
import { post, urlOf, useAttempt, usePolled } from './api.ts';
import { Dialog, Form, Problem } from './parts.tsx';
import { countOf, scopeOf, screensOf } from './words.ts';

type Name = CommandMessage['command'];

export const COMMANDS: Readonly<Record<Name, { label: string; effect: string }>> = {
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

const NEEDS_NO_THOUGHT: readonly Name[] = ['screenshot', 'report'];

/** Whatever goes to several screens, or can be seen by the public, is confirmed first. */
export function CommandBar({ scope }: { scope: string }) {
  const [asked, setAsked] = useState<Name>();
  const { attempt, error } = useAttempt();
  const choose = (command: Name) =>
    isScreenName(scope) && NEEDS_NO_THOUGHT.includes(command)
      ? attempt(() => post('commands', { scope, command: { command } }))
      : setAsked(command);
  return (
    <div class="commands">
      {Object.entries(COMMANDS).map(([name, { label }]) => (
        <button key={name} type="button" onClick={() => choose(name as Name)}>
          {label}
        </button>
      ))}
      <Problem text={error} />
      {asked && <Confirmation scope={scope} command={asked} onClose={() => setAsked(undefined)} />}
    </div>
  );
}

function Confirmation({ scope, command, onClose }: { scope: string; command: Name; onClose(): void }) {
  const counts = usePolled<ScreensView>(urlOf('screens', { scope })).value?.counts;
  const { attempt, isBusy, error } = useAttempt();
  const { label, effect } = COMMANDS[command];
  const send = ({ name, url }: Record<string, string>) =>
    attempt(() => post('commands', { scope, command: { command, name, url: url || null } }).then(onClose));
  return (
    <Dialog title={`${label}: ${scopeOf(scope)}`} onClose={onClose}>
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
        <Problem text={error} />
        <div class="row">
          <span class="muted">{counts && `${screensOf(counts.all)}, ${countOf(counts.online)} online`}</span>
          <button type="submit" class="spacer primary" disabled={isBusy}>
            Send
          </button>
        </div>
      </Form>
    </Dialog>
  );
}
