import { turnedSize } from '../scene/screen.ts';
import type { Rotation } from '../scene/types.ts';
import type { Tests } from '../settings/value-types.ts';
import type { FaultList } from '../shared/faults.ts';
import { type Environment, environmentOf } from '../smil/environment.ts';

/** A window that is being dragged to a new size is not read again at each step. */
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
  readonly container: HTMLElement;
  readonly faults: FaultList;
  readonly signal: AbortSignal;
  onChange(): void;
}

/** What test attributes are compared with: the real screen, then the operator's settings, then a visitor's choices. */
export class TestValues {
  readonly #options: TestValuesOptions;
  #rotation: Rotation = 0;
  #operators: Tests = {};
  #visitors: Tests = {};

  constructor(options: TestValuesOptions) {
    const { container, signal, onChange } = options;
    this.#options = options;

    let settling: ReturnType<typeof setTimeout> | undefined;
    let isFirst = true;
    const resizes = new ResizeObserver(() => {
      clearTimeout(settling);
      if (!isFirst) settling = setTimeout(onChange, SETTLE_MS);
      isFirst = false;
    });
    resizes.observe(container);
    window.addEventListener('languagechange', onChange, { signal });
    signal.addEventListener('abort', () => {
      resizes.disconnect();
      clearTimeout(settling);
    });
  }

  get environment(): Environment {
    return environmentOf({ ...this.#operators, ...this.#visitors }, this.#screen).environment;
  }

  /** Beneath whatever has been set already. */
  preset(tests: Tests, rotation: Rotation = 0): void {
    this.#rotation = rotation;
    this.#operators = { ...tests, ...this.#operators };
    this.#complain();
  }

  set(tests: Tests): void {
    this.#operators = { ...this.#operators, ...tests };
    this.#visitors = Object.fromEntries(Object.entries(this.#visitors).filter(([name]) => !(name in tests)));
    this.#complain();
    this.#options.onChange();
  }

  /** Holds until `forgetVisitor`. */
  choose(tests: Tests): void {
    this.#visitors = { ...this.#visitors, ...tests };
    this.#options.onChange();
  }

  forgetVisitor(): void {
    this.#visitors = {};
  }

  #complain(): void {
    const { faults } = this.#options;
    const message = environmentOf(this.#operators).complaints.join(' ');
    if (message) faults.report({ code: 'player/bad-setting', message }, 'tests');
    else faults.withdraw('player/bad-setting', 'tests');
  }

  get #screen(): Environment {
    const { clientWidth, clientHeight } = this.#options.container;
    const shown = clientWidth && clientHeight ? { width: clientWidth, height: clientHeight } : screen;
    const { width, height } = turnedSize({ width: shown.width, height: shown.height }, this.#rotation);
    return {
      screenWidth: Math.round(width * devicePixelRatio),
      screenHeight: Math.round(height * devicePixelRatio),
      // A browser counts no alpha channel, where SMIL's "32" does.
      screenDepth: screen.colorDepth >= 24 ? Math.max(32, screen.colorDepth) : screen.colorDepth,
      // With all of its languages, a German screen that also lists English would take whichever comes first.
      languages: [navigator.language],
      operatingSystem: OPERATING_SYSTEMS.find(([pattern]) => pattern.test(navigator.userAgent))?.[1],
      cpu: CPUS.find(([pattern]) => pattern.test(navigator.platform))?.[1],
    };
  }
}
