// The clock under the picture, the buttons that move it, and the slider for the time of day.

import { useComputed } from '@preact/signals';
import { formatLength } from '../../analysis/wording.ts';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../../smil/values/clock.ts';
import { SPEEDS } from '../screen-clock.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';
import { percent } from './size.ts';
import { hueOf } from './week.tsx';

const MINUTES_A_DAY = DAY_MS / MINUTE_MS;

export function PlaybackBar() {
  const { screenClock } = useSession();
  const { local, calendar, positionMs, isPlaying, speed } = screenClock;
  // As signals in the markup, these change their text and render nothing.
  const day = useComputed(() => `${local.value.weekday(positionMs.value)} ${local.value.date(positionMs.value)}`);
  const time = useComputed(() => local.value.time(positionMs.value).slice(0, 8));
  const fraction = useComputed(
    () => (local.value.time(positionMs.value).slice(8) || '.000') + calendar.value.zoneSuffixAt(positionMs.value),
  );
  const age = useComputed(() => `+${formatLength(Math.floor(positionMs.value / SECOND_MS) * SECOND_MS)}`);

  return (
    <div class="playback">
      <DaySlider />
      <div class="timecode figures" role="timer">
        <span class="dim">{day}</span> <strong>{time}</strong>
        <span class="dim">{fraction}</span>
      </div>
      <div class="bar">
        <CommandButton name="cutBack" icon="previous" />
        <CommandButton name="frameBack" icon="left" />
        <CommandButton
          name="play"
          class="primary"
          label={isPlaying.value ? 'Pause' : 'Play'}
          icon={isPlaying.value ? 'pause' : 'play'}
        />
        <CommandButton name="frameForward" icon="right" />
        <CommandButton name="cutForward" icon="next" />
      </div>
      <div class="bar">
        <span class="dim figures push clipped" title="Since the screen started">
          {age}
        </span>
        <select
          aria-label="Speed"
          value={speed.value}
          onChange={({ currentTarget }) => screenClock.setSpeed(Number(currentTarget.value))}
        >
          {SPEEDS.map((each) => (
            <option key={each} value={each}>
              {each}×
            </option>
          ))}
        </select>
      </div>
    </div>
  );
}

/** From midnight to midnight, over the day's dayparts. */
function DaySlider() {
  const { screenClock, week } = useSession();
  const { calendar, positionMs, local } = screenClock;
  const minute = useComputed(() =>
    Math.floor(calendar.value.positionInDay(positionMs.value) * MINUTES_A_DAY + 1e-6),
  ).value;
  const today = useComputed(() => week.days.value.find(({ endMs }) => positionMs.value < endMs)).value;
  return (
    <div class="day-slider">
      <div class="strip">
        {today?.parts.map(({ block, from, to }) => (
          <i
            key={block}
            class={block.kind}
            style={{ left: percent(from), width: percent(to - from), '--hue': hueOf(block, week) }}
          />
        ))}
      </div>
      <input
        type="range"
        aria-label="Time of day"
        aria-valuetext={local.value.time(positionMs.peek()).slice(0, 5)}
        max={MINUTES_A_DAY - 1}
        value={minute}
        onInput={({ currentTarget }) =>
          screenClock.jumpTo(
            calendar.value.msAtPosition(screenClock.nowMs, currentTarget.valueAsNumber / MINUTES_A_DAY),
          )
        }
        onPointerUp={({ currentTarget }) => currentTarget.blur()}
      />
    </div>
  );
}
