import { useSignal, useSignalEffect } from '@preact/signals';
import type { TimedElement } from '../../smil/document.ts';
import { WallClock } from '../../timing/wall/wall-clock.ts';
import { type NextPlay, nextPlayOf } from '../next-play.ts';
import type { Scenario } from '../scenario.ts';
import { inSlices } from '../slices.ts';
import { useSession } from './context.ts';
import { Button } from './controls.tsx';

/** Dragging the playhead does not start a search at every step. */
const SETTLE_MS = 150;

/** Says when the selected element next plays, with a button that goes there. */
export function NextTurn() {
  const { screenClock, selected, scenario, clock } = useSession();
  const next = useSignal<NextPlay | undefined>(undefined);
  useSignalEffect(() => {
    const [element, current, { nowMs }] = [selected.value?.element, scenario.value, screenClock];
    void screenClock.jumps.value;
    next.value = undefined;
    if (!element || !current) return undefined;
    const onDone = (result: NextPlay = { outcome: 'gave-up', atMs: nowMs }) => {
      next.value = result;
    };
    return inSlices(clock, search(element, current, nowMs), { onDone }, SETTLE_MS);
  });

  if (!next.value) return <p class="next dim">Looking for its next turn…</p>;
  if (next.value.outcome === 'never') return <p class="next dim">By itself, it will not play from here on.</p>;
  const { outcome, atMs } = next.value;
  const moment = screenClock.describe(atMs);
  if (outcome === 'gave-up') {
    return <p class="next dim">No turn was found up to {moment}, where the search stopped.</p>;
  }
  const isFound = outcome === 'found';
  return (
    <p class="next">
      <span>
        {isFound ? 'Plays next on' : 'Its schedule keeps it off until'} <b class="figures">{moment}</b>
      </span>
      <Button
        label={isFound ? 'Go to its next turn' : 'Go there'}
        class="framed push"
        onPress={() => screenClock.seek(atMs)}
      >
        Go there
      </Button>
    </p>
  );
}

/** A generator, so that even the jump to `fromMs` waits for the first slice. */
function* search(element: TimedElement, scenario: Scenario, fromMs: number): Generator<void, NextPlay> {
  const { playback, playable, checkpoints, untilMs } = scenario;
  const wall = new WallClock(playback, playback.mediaFacts, playable.document.dayStartMs);
  return yield* nextPlayOf(element, checkpoints.simulationAt(fromMs), wall, untilMs);
}
