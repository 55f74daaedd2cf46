import type { ComponentProps } from 'preact';
import { COMMANDS } from './commands.ts';
import { useSession } from './context.ts';
import { Button } from './controls.tsx';

type Props = { name: keyof typeof COMMANDS } & Partial<ComponentProps<typeof Button>>;

/** A button for one of `COMMANDS`, with its label and its key as a hint. */
export function CommandButton({ name, ...rest }: Props) {
  const session = useSession();
  const { label, keys, run } = COMMANDS[name];
  return <Button label={label} hint={keys[0]} onPress={() => run(session)} {...rest} />;
}
