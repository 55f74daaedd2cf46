import { useComputed } from '@preact/signals';
import { nestingFaultsOf } from '../problems.ts';
import type { Session } from '../session.ts';
import { useSession } from './context.ts';
import { Button, Icon } from './controls.tsx';

/** More would hide the picture. Problems lists them all. */
const MAX_ERRORS = 2;

/** The banners over the picture: what cannot be played, passing notices, and the way back from a linked playlist. */
export function Notices() {
  const session = useSession();
  const { loader, notice } = session;
  const errors = useComputed(() => errorsOf(session).slice(0, MAX_ERRORS)).value;
  const linkedUrl = loader.linkedUrl.value;
  const goBack = () => {
    loader.linkedUrl.value = undefined;
  };
  return (
    <div class="notices" role="status">
      {errors.map((text) => (
        <p key={text} class="error">
          <Icon name="warning" /> {text}
        </p>
      ))}
      {notice.value && <p>{notice.value}</p>}
      {linkedUrl && (
        <p>
          A link has led to {linkedUrl.replace(/.*\//, '')}
          <Button label="Back to the main playlist" class="framed" onPress={goBack}>
            Back
          </Button>
        </p>
      )}
    </div>
  );
}

function errorsOf({ loader, playable }: Session): string[] {
  if (loader.loadError.value) return [loader.loadError.value];
  const error = loader.saved.value?.diagnostics.find(({ severity }) => severity === 'error');
  const meanwhile = playable.value ? ' This is the last version that played.' : '';
  if (error) return [`Line ${error.line}: ${error.message}${meanwhile}`];
  void loader.fileChanges.value;
  return playable.value ? nestingFaultsOf(playable.value).map(({ message }) => message) : [];
}
