// The times in the coming week at which the screen is empty, in words.

import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { isVisual, takesNoTime, walk } from '../smil/elements.ts';
import { DAY_MS, WEEK_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import type { Daypart } from './dayparts.ts';
import { count, formatLength, LocalTime } from './wording.ts';

const MAX_LISTED = 5;

export function describeGaps({ body }: Document, playback: TimelineOptions, parts: readonly Daypart[]): Diagnostic[] {
  const watchedMs = parts.at(-1)?.endMs ?? 0;
  // A document that plays once is meant to leave the screen empty.
  const gaps = parts.filter(
    ({ isEmpty, beginMs, endMs }) => isEmpty && !(playback.once && beginMs > 0 && endMs === watchedMs),
  );

  let subject = 'Nothing sounds';
  walk(body, (element) => {
    if (isVisual(element)) subject = 'Nothing is on screen';
  });
  const local = new LocalTime(playback);
  const groups = groupByHours(gaps, local, watchedMs);
  const messages = groups.slice(0, MAX_LISTED).map((group) => `${subject} ${when(group, local, watchedMs)}.`);

  const rest = groups.slice(MAX_LISTED).flat();
  if (rest.length > 0) {
    const totalMs = rest.reduce((sumMs, { beginMs, endMs }) => sumMs + endMs - beginMs, 0);
    messages.push(
      `${subject} at ${count(rest.length, 'more time')} in the coming week, for ${formatLength(totalMs)} in all.`,
    );
  }
  const fix = takesNoTime(body) ? ' The playlist takes no time: give its items a dur.' : '';
  return messages.map((message) => warning('empty-screen', message + fix, body.location));
}

/** Gaps that come at the same hours on several days go together, with the parts of them at the week's two ends. */
function groupByHours(gaps: readonly Daypart[], local: LocalTime, watchedMs: number): Daypart[][] {
  const groups = new Map<string, Daypart[]>();
  const isCut = ({ beginMs, endMs }: Daypart) => beginMs === 0 || endMs === watchedMs;
  for (const gap of gaps.filter((each) => !isCut(each))) {
    const isLong = gap.endMs - gap.beginMs >= DAY_MS;
    const key = isLong ? String(gap.beginMs) : `${local.shortTime(gap.beginMs)} ${local.shortTime(gap.endMs)}`;
    groups.get(key)?.push(gap) ?? groups.set(key, [gap]);
  }

  const all = [...groups.values()];
  for (const gap of gaps.filter(isCut)) {
    const edge = gap.beginMs === 0 ? 'endMs' : 'beginMs';
    const isPartOf = (other: Daypart) =>
      local.shortTime(other[edge]) === local.shortTime(gap[edge]) &&
      gap.endMs - gap.beginMs <= other.endMs - other.beginMs;
    const group = all.find((others) => others.length > 1 && others.some(isPartOf));
    // The week's last gap is its first one again, a week later.
    if (!group) all.push([gap]);
    else if (edge === 'beginMs' || gaps.at(-1)?.endMs !== watchedMs) group.push(gap);
  }
  return all.sort(([a], [b]) => (a?.beginMs ?? 0) - (b?.beginMs ?? 0));
}

function when([first, ...others]: readonly Daypart[], local: LocalTime, watchedMs: number): string {
  if (!first) return '';
  const { beginMs, endMs } = first;
  if (others.length > 0) {
    const days = new Set(
      [first, ...others].map((gap) =>
        local.weekday(gap.endMs === watchedMs ? gap.beginMs : gap.endMs - (endMs - beginMs)),
      ),
    );
    const hours = `from ${local.shortTime(beginMs)} to ${local.shortTime(endMs)}`;
    return days.size === 7 ? `${hours} every day` : `${hours} on ${[...days].join(', ')}`;
  }
  if (beginMs === 0 && endMs === WEEK_MS) return 'at any time in the coming week';
  if (endMs === watchedMs) return `from ${local.moment(beginMs)} until at least ${local.moment(endMs)}`;
  return `from ${local.moment(beginMs)} to ${local.moment(endMs)}, for ${formatLength(endMs - beginMs)}`;
}
