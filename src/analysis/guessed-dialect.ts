// Finds out whether guessing the signageOS dialect has changed what a playlist plays.

import { traitsOf } from '../shared/media-kinds.ts';
import { type Diagnostic, warning } from '../smil/diagnostics.ts';
import type { DialectGuess, Document, Media } from '../smil/document.ts';
import type { Presence, TimelineOptions } from '../timing/types.ts';
import { BoundedSimulation, instantsOf, type PeriodFindings, type PeriodOptions } from './bounded-simulation.ts';
import { nameWithLine } from './names.ts';
import { LocalTime } from './wording.ts';

export interface DialectReadings {
  readonly guess: DialectGuess;
  readonly asSignageOs: Document;
  /** The same playlist, as it would have been read without the sign that led to the guess. */
  readonly asSignage: Document;
}

/** Plays both readings side by side, and warns of the first instant at which they differ. */
export function checkGuessedDialect(
  { guess, asSignageOs, asSignage }: DialectReadings,
  playback: TimelineOptions,
  period: PeriodOptions,
): PeriodFindings {
  const guessed = new BoundedSimulation(asSignageOs, playback, period);
  const other = new BoundedSimulation(asSignage, playback, period);
  let checkedUntilMs = guessed.fromMs;
  for (checkedUntilMs of instantsOf(guessed, other)) {
    const missing = onAirOnlyIn(other.presences, guessed.presences);
    const media = missing ?? onAirOnlyIn(guessed.presences, other.presences);
    if (!media) continue;
    const effect = missing ? 'does not play, though it otherwise would' : 'plays, though it otherwise would not';
    const difference = `on ${new LocalTime(playback).moment(checkedUntilMs)}, ${nameWithLine(media)} ${effect}`;
    return { diagnostics: [describeGuess(guess, difference)], checkedUntilMs: period.untilMs };
  }
  return { diagnostics: [], checkedUntilMs };
}

/** An element has the same `order` in each reading, and so have the copies that a dialect makes of it. */
function onAirOnlyIn(presences: readonly Presence[], others: readonly Presence[]): Media | undefined {
  const isAlsoInOthers = ({ element }: Presence, index: number) => {
    const matches = (other: Presence | undefined) => other?.element.order === element.order && isOnAir(other);
    return matches(others[index]) || others.some(matches);
  };
  return presences.find((presence, index) => isOnAir(presence) && !isAlsoInOthers(presence, index))?.element;
}

/** A held picture counts, unless it is held only for the next item's transition. */
function isOnAir({ element, state, display }: Presence): boolean {
  if (state !== 'frozen') return state === 'playing' && display !== 'hide';
  return traitsOf(element).isVisual === true && display !== 'hide' && element.timing.fill !== 'transition';
}

function describeGuess({ sign, location }: DialectGuess, difference: string): Diagnostic {
  const message =
    `Because line ${location.line} has ${sign}, the playlist is taken to be written for signageOS. ` +
    `That changes what plays: ${difference}. ` +
    'If signageOS is meant, add <meta name="placard:dialect" content="signageos"/> to <head>. ' +
    'If not, write content="signage".';
  return warning('guessed-dialect', message, location);
}
