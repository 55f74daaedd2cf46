import type { Control } from '../../analysis/controls.ts';
import { useSession } from './context.ts';
import { Button, Icon } from './controls.tsx';

/** A button for each key, trigger and `customTest` of the playlist, and one that clears the inputs. */
export function PlaylistControls() {
  const session = useSession();
  const { scenario, player, screenClock, screen } = session;
  const controls = session.controls.value;
  const { playable, choices = {} } = scenario.value ?? {};
  const tests = playable?.document.customTests ?? [];
  const inputCount = screenClock.inputs.value.length;
  if (controls.length + tests.length + inputCount === 0) return null;

  function press({ kind, label, inputs }: Control): void {
    const heard = inputs.map((input) => player.input(input));
    if (!heard.includes(true)) session.showNotice(`Nothing listens for the ${kind} ${label} at this time.`);
  }
  function setTest(id: string, state: boolean): void {
    if (id in choices) session.showNotice(`A link has set ${id}. Remove that input to set it here.`);
    else screen.tests.value = { ...screen.tests.value, [id]: state };
  }
  function clearInputs(): void {
    screenClock.inputs.value = [];
  }
  return (
    <div class="bar inputs">
      {controls.map((control) => (
        <Button
          key={`${control.kind} ${control.label}`}
          label={`${control.kind === 'key' ? 'Key' : 'Trigger'} ${control.label}`}
          class="framed"
          onPress={() => press(control)}
        >
          {control.kind === 'key' ? <kbd>{control.label}</kbd> : <Icon name="bolt" />}
          {control.kind === 'key' ? control.purpose : control.label}
        </Button>
      ))}
      {tests.map(({ id, title, state }) => (
        <Button key={id} label={`Test ${id}`} class="framed" isOn={state} onPress={() => setTest(id, !state)}>
          {title ?? id}
        </Button>
      ))}
      {inputCount > 0 && (
        <Button label="Clear the inputs" icon="close" class="push" onPress={clearInputs}>
          Clear {inputCount}
        </Button>
      )}
    </div>
  );
}
