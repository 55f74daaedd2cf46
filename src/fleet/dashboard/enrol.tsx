import { useState } from 'preact/hooks';
import { post, useAction } from './api.ts';
import { Dialog, ErrorMessage, Form } from './components.tsx';

interface EnrolProps {
  readonly isEmbedded: boolean;
  /** The screen that is to get a new key. */
  readonly replacing?: string;
  onClose(): void;
}

/** The dialog that makes keys for new screens, or replaces one screen's key, and shows how to use them. */
export function Enrol({ isEmbedded, replacing, onClose }: EnrolProps) {
  const [keys, setKeys] = useState<string[]>();
  const { run, isBusy, error } = useAction();
  const enrol = ({ names = replacing ?? '' }: Record<string, string>) =>
    run(async () => {
      const screens = names.split(/[\s,]+/).filter(Boolean);
      setKeys((await post<{ keys: string[] }>('enrol', { screens, replace: replacing !== undefined })).keys);
    });

  return (
    <Dialog title={replacing ? `A new key for ${replacing}` : 'Enrol screens'} onClose={onClose}>
      {keys ? (
        <Keys keys={keys} isEmbedded={isEmbedded} />
      ) : (
        <Form onSubmit={enrol}>
          {replacing ? (
            <p>The old key stops working. The screen plays on, and keeps its plays until it has the new one.</p>
          ) : (
            <label>
              One a line, as group/screen. Screens of a group can hear each other.
              <textarea name="names" rows={5} placeholder={'shop-12/left\nshop-12/right'} required autofocus />
            </label>
          )}
          <ErrorMessage text={error} />
          <button type="submit" class="primary" disabled={isBusy}>
            {replacing ? 'Replace the key' : 'Make keys'}
          </button>
        </Form>
      )}
    </Dialog>
  );
}

function Keys({ keys, isEmbedded }: { keys: readonly string[]; isEmbedded: boolean }) {
  const broker = isEmbedded ? new URL('.', location.href).href.replace('http', 'ws') : 'wss://BROKER';
  const key = keys.length === 1 ? keys[0] : 'KEY';
  return (
    <>
      <label>
        Keys are shown only this once.
        <textarea
          readOnly
          rows={Math.min(keys.length, 8)}
          value={keys.join('\n')}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
      </label>
      <p>On the screen's own box:</p>
      <pre>{`placard play PLAYLIST --broker ${broker} --time-source ${new URL('time', location.href)} --key ${key}`}</pre>
      <p>
        Or, for a site that was built with <code>--broker</code>, open this once on the screen:
      </p>
      <pre>{`https://SITE/#key=${key}`}</pre>
      {!isEmbedded && (
        <p class="warn">
          The broker must be told too: run <code>placard fleet mosquitto FOLDER</code> and reload it.
        </p>
      )}
    </>
  );
}
