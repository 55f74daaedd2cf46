import { type Log, type LogLevel, PAGE_LOG_PREFIX } from '../../shared/log.ts';
import type { DevTools } from '../devtools.ts';
import type { PlayerPage } from './lockdown.ts';

const MAX_ENTRY_CHARACTERS = 4000;
const LEVELS_BY_CONSOLE_TYPE: Readonly<Record<string, LogLevel>> = {
  error: 'error',
  warning: 'warn',
  info: 'info',
  debug: 'debug',
};

interface ContextCreated {
  readonly context: {
    readonly id: number;
    readonly auxData?: { readonly frameId: string; readonly isDefault: boolean };
  };
}

interface ConsoleCalled {
  readonly type: string;
  readonly args: readonly { readonly value?: unknown }[];
  readonly executionContextId: number;
}

interface ExceptionThrown {
  readonly exceptionDetails: {
    readonly text: string;
    readonly exception?: { readonly description?: string; readonly value?: unknown };
    readonly executionContextId?: number;
  };
}

/** Copies the player's own log entries and uncaught errors to `log`. What its web pages and widgets print is ignored. */
export function forwardPageLog(devTools: Pick<DevTools, 'on'>, page: PlayerPage, log: Log): void {
  // Frames of the same site share the player's session, and differ only in their context. Each reload makes a new one.
  let playerContextId: number | undefined;
  const isPlayer = (sessionId: string | undefined, contextId: number | undefined) =>
    sessionId === page.sessionId && contextId === playerContextId;

  devTools.on<ContextCreated>('Runtime.executionContextCreated', ({ context: { id, auxData } }) => {
    if (auxData?.isDefault && auxData.frameId === page.frameId) playerContextId = id;
  });
  devTools.on<ConsoleCalled>('Runtime.consoleAPICalled', ({ type, args, executionContextId }, sessionId) => {
    const text = args[0]?.value;
    if (!isPlayer(sessionId, executionContextId) || typeof text !== 'string' || !text.startsWith(PAGE_LOG_PREFIX))
      return;
    log[LEVELS_BY_CONSOLE_TYPE[type] ?? 'info'](entryOf(text.slice(PAGE_LOG_PREFIX.length)));
  });
  devTools.on<ExceptionThrown>('Runtime.exceptionThrown', ({ exceptionDetails }, sessionId) => {
    const { text, exception, executionContextId } = exceptionDetails;
    if (!isPlayer(sessionId, executionContextId)) return;
    log.error(entryOf(`${text} ${exception?.description ?? exception?.value ?? ''}`));
  });
}

function entryOf(text: string): string {
  return `In the page: ${text.slice(0, MAX_ENTRY_CHARACTERS).trim()}`;
}
