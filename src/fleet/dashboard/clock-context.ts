import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Clock } from '../../shared/clock.ts';

/** Hands the dashboard's clock to its components. */
export const ClockContext = createContext<Clock | undefined>(undefined);

export function useClock(): Clock {
  const clock = useContext(ClockContext);
  if (!clock) throw new Error('The dashboard must be rendered within a ClockContext.');
  return clock;
}
