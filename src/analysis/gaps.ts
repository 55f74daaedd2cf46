// Puts into words the times in the coming week at which the screen is empty.

import { warning } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { takesNoTime } from '../smil/elements.ts';
import { DAY_MS } from '../smil/values/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import type { PeriodFindings, PeriodOptions } from './bounded-simulation.ts';
import type { Daypart } from './dayparts.ts';
import { hasVisualMedia } from './gap-scanner.ts';
import { count, formatLength, LocalTime } from './wording.ts';

const MAX_LISTED = 5;

/** The part of the period that the dayparts cover. A gap that touches one of its ends may go on beyond it. */
interface CheckedPeriod {
  readonly fromMs: number;
  readonly untilMs: number;
  readonly isWhole: boolean;
}

export function checkGaps(
  document: Document,
  playback: TimelineOptions,
  period: PeriodOptions,
  dayparts: readonly Daypart[],
): PeriodFindings {
  const { body } = document;
  const { fromMs = 0 } = period;
  const untilMs = dayparts.at(-1)?.endMs ?? fromMs;
  const checked = { fromMs, untilMs, isWhole: untilMs === period.untilMs };
  // A document that plays once is meant to leave the screen empty.
  const isAfterLastItem = ({ beginMs, endMs }: Daypart) => playback.once && beginMs > 0 && endMs === untilMs;
  const gaps = dayparts.filter((part) => part.isEmpty && !isAfterLastItem(part));

  const subject = hasVisualMedia(document) ? 'Nothing is on screen' : 'Nothing sounds';
  const local = new LocalTime(playback);
  const groups = groupByHours(gaps, local, checked);
  const messages = groups.slice(0, MAX_LISTED).map((group) => `${subject} ${describeGroup(group, local, checked)}.`);

  const rest = groups.slice(MAX_LISTED).flat();
  if (rest.length > 0) {
    const totalMs = rest.reduce((sumMs, { beginMs, endMs }) => sumMs + endMs - beginMs, 0);
    messages.push(
      `${subject} at ${count(rest.length, 'more time')} in the coming week, for ${formatLength(totalMs)} in all.`,
    );
  }
  const advice = takesNoTime(body) ? ' The playlist takes no time: give its items a dur.' : '';
  const diagnostics = messages.map((message) => warning('empty-screen', message + advice, body.location));
  return { diagnostics, checkedUntilMs: untilMs };
}

/** Gaps that come at the same hours on several days go together, with the parts of them at the week's two ends. */
function groupByHours(gaps: readonly Daypart[], local: LocalTime, { fromMs, untilMs }: CheckedPeriod): Daypart[][] {
  const groups = new Map<string, Daypart[]>();
  const isCut = ({ beginMs, endMs }: Daypart) => beginMs === fromMs || endMs === untilMs;
  for (const gap of gaps.filter((each) => !isCut(each))) {
    const isLong = gap.endMs - gap.beginMs >= DAY_MS;
    const key = isLong ? String(gap.beginMs) : `${local.shortTime(gap.beginMs)} ${local.shortTime(gap.endMs)}`;
    groups.get(key)?.push(gap) ?? groups.set(key, [gap]);
  }

  const all = [...groups.values()];
  for (const gap of gaps.filter(isCut)) {
    const edge = gap.beginMs === fromMs ? 'endMs' : 'beginMs';
    const isPartOf = (other: Daypart) =>
      local.shortTime(other[edge]) === local.shortTime(gap[edge]) &&
      gap.endMs - gap.beginMs <= other.endMs - other.beginMs;
    const group = all.find((others) => others.length > 1 && others.some(isPartOf));
    // The week's last gap is its first one again, a week later.
    if (!group) all.push([gap]);
    else if (edge === 'beginMs' || gaps.at(-1)?.endMs !== untilMs) group.push(gap);
  }
  return all.sort(([a], [b]) => (a?.beginMs ?? 0) - (b?.beginMs ?? 0));
}

function describeGroup([first, ...others]: readonly Daypart[], local: LocalTime, checked: CheckedPeriod): string {
  if (!first) return '';
  const { beginMs, endMs } = first;
  if (others.length > 0) {
    // A gap at the period's begin may have begun the day before.
    const uncutBeginMs = (gap: Daypart) =>
      gap.beginMs === checked.fromMs ? gap.endMs - (endMs - beginMs) : gap.beginMs;
    const days = new Set([first, ...others].map((gap) => local.weekday(uncutBeginMs(gap))));
    const hours = `from ${local.shortTime(beginMs)} to ${local.shortTime(endMs)}`;
    return days.size === 7 ? `${hours} every day` : `${hours} on ${[...days].join(', ')}`;
  }
  if (endMs < checked.untilMs) {
    return `from ${local.moment(beginMs)} to ${local.moment(endMs)}, for ${formatLength(endMs - beginMs)}`;
  }
  if (beginMs === checked.fromMs && checked.isWhole) return 'at any time in the coming week';
  return `from ${local.moment(beginMs)} until at least ${local.moment(endMs)}`;
}
