import type { ComponentProps } from 'preact';
import { COMMANDS } from './commands.ts';
import { useSession } from './context.ts';
import { Button } from './controls.tsx';

type Props = { name: keyof typeof COMMANDS } & Partial<ComponentProps<typeof Button>>;

export function CommandButton({ name, ...rest }: Props) {
  const session = useSession();
  const { label, keys, run } = COMMANDS[name];
  return <Button label={label} hint={keys[0]} onPress={() => run(session)} {...rest} />;
}
