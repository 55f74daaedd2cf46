import { turnedSize } from '../scene/screen.ts';
import type { Rotation } from '../scene/types.ts';
import type { Tests } from '../settings/value-types.ts';
import type { CancelTimer, Clock } from '../shared/clock.ts';
import { Emitter } from '../shared/emitter.ts';
import type { FaultList } from '../shared/faults.ts';
import { type Environment, environmentOf } from '../smil/environment.ts';

/** While a window is being dragged to a new size, the playlist is not read again at each step. */
const SETTLE_MS = 150;

const OPERATING_SYSTEMS: readonly [RegExp, string][] = [
  [/Windows/, 'winnt'],
  [/Mac OS/, 'macos'],
  [/FreeBSD/, 'freebsd'],
  [/Linux|Android|CrOS/, 'linux'],
];
const CPUS: readonly [RegExp, string][] = [
  [/arm|aarch/i, 'arm'],
  [/x86|i686|Win32|Intel/i, 'x86'],
];

export interface TestValuesOptions {
  readonly clock: Clock;
  readonly faults: FaultList;
  readonly signal: AbortSignal;
}

/**
 * The values that SMIL's test attributes, such as `systemLanguage`, are compared with. A visitor's choices override the
 * operator's settings, which override what the real screen says.
 */
export class TestValues {
  /** Emits when `environment` may have changed. */
  readonly changes = new Emitter();
  readonly #container: HTMLElement;
  readonly #faults: FaultList;
  #rotation: Rotation = 0;
  #operatorValues: Tests = {};
  #visitorValues: Tests = {};

  constructor(container: HTMLElement, { clock, faults, signal }: TestValuesOptions) {
    this.#container = container;
    this.#faults = faults;

    const onChange = () => this.changes.emit();
    let cancelWait: CancelTimer | undefined;
    let isFirst = true;
    const resizes = new ResizeObserver(() => {
      cancelWait?.();
      if (!isFirst) cancelWait = clock.after(SETTLE_MS, onChange);
      isFirst = false;
    });
    resizes.observe(container);
    window.addEventListener('languagechange', onChange, { signal });
    signal.addEventListener('abort', () => {
      resizes.disconnect();
      cancelWait?.();
    });
  }

  get environment(): Environment {
    return environmentOf({ ...this.#operatorValues, ...this.#visitorValues }, this.#realScreen).environment;
  }

  /** The settings may arrive late, so they do not override what has been `set` already. */
  applySettings(tests: Tests, rotation: Rotation = 0): void {
    this.#rotation = rotation;
    this.#operatorValues = { ...tests, ...this.#operatorValues };
    this.#reportBadValues();
  }

  /** Sets values as the operator. They replace a visitor's choices for the same tests. */
  set(tests: Tests): void {
    this.#operatorValues = { ...this.#operatorValues, ...tests };
    this.#visitorValues = Object.fromEntries(Object.entries(this.#visitorValues).filter(([name]) => !(name in tests)));
    this.#reportBadValues();
    this.changes.emit();
  }

  /** Sets values that last until `forgetVisitor()`. */
  setForVisitor(tests: Tests): void {
    this.#visitorValues = { ...this.#visitorValues, ...tests };
    this.changes.emit();
  }

  forgetVisitor(): void {
    this.#visitorValues = {};
  }

  #reportBadValues(): void {
    const message = environmentOf(this.#operatorValues).complaints.join(' ');
    if (message) this.#faults.report({ code: 'player/bad-setting', message }, 'tests');
    else this.#faults.withdraw('player/bad-setting', 'tests');
  }

  get #realScreen(): Environment {
    const { clientWidth, clientHeight } = this.#container;
    const shown = clientWidth && clientHeight ? { width: clientWidth, height: clientHeight } : screen;
    const { width, height } = turnedSize({ width: shown.width, height: shown.height }, this.#rotation);
    return {
      screenWidth: Math.round(width * devicePixelRatio),
      screenHeight: Math.round(height * devicePixelRatio),
      // A browser counts no alpha channel, where SMIL's "32" does.
      screenDepth: screen.colorDepth >= 24 ? Math.max(32, screen.colorDepth) : screen.colorDepth,
      // Only the first counts, or a German screen that also lists English would take whichever a `switch` has first.
      languages: [navigator.language],
      operatingSystem: OPERATING_SYSTEMS.find(([pattern]) => pattern.test(navigator.userAgent))?.[1],
      cpu: CPUS.find(([pattern]) => pattern.test(navigator.platform))?.[1],
    };
  }
}
