// Icons, buttons and tabs.

import type { Signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';

/** SVG paths on a 16 × 16 grid. */
const ICONS = {
  play: 'M5 3v10l8-5z',
  pause: 'M4.5 3h2v10h-2zM9.5 3h2v10h-2z',
  previous: 'M3.5 3.5v9M12.5 3.5v9L6 8z',
  next: 'M12.5 3.5v9M3.5 3.5v9L10 8z',
  left: 'M10 3.5 5.5 8l4.5 4.5',
  right: 'M6 3.5 10.5 8 6 12.5',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  close: 'M4 4l8 8M12 4l-8 8',
  rotate: 'M2.5 7.5h7v6h-7zM7 3h3a3 3 0 0 1 3 3v1.5M8.5 1.5 7 3l1.5 1.5',
  regions: 'M2 3h12v10H2zM9.5 3v10M2 10h7.5',
  touch: 'M6 9V3.2a1.2 1.2 0 0 1 2.4 0V7l3.6.8c.8.2 1.2.9 1 1.7L12.2 14H6.5L3 10.2c.8-.9 1.9-.9 3 .2',
  sound: 'M2.5 6v4H5l3.5 3V3L5 6zM11 5.5a3.5 3.5 0 0 1 0 5',
  muted: 'M2.5 6v4H5l3.5 3V3L5 6zM11 6.5l3 3M14 6.5l-3 3',
  keyboard: 'M1.5 4h13v8h-13zM4 6.5h.01M6.7 6.5h.01M9.3 6.5h.01M12 6.5h.01M5.5 9.5h5',
  bolt: 'M9 2 3.5 9H8l-1 5 5.5-7H8z',
  warning: 'M8 2.5 14 13H2zM8 6.5v3M8 11.3h.01',
  check: 'M3.5 8.5l3 3 6-7',
  image: 'M2.5 3h11v10h-11zM2.5 11l3.5-3.5 3 3 1.5-1.5 3 3M10.5 6h.01',
  video: 'M2 4h8.5v8H2zM10.5 7 14 5v6l-3.5-2',
  text: 'M3.5 5V3.5h9V5M8 3.5v9M6 12.5h4',
  page: 'M2 3h12v10H2zM2 6h12',
  brush: 'M3.5 3.5h9v9h-9z',
  seq: 'M2 8h11.5M10 4.5 13.5 8 10 11.5',
  par: 'M3 4.5h10M3 8h10M3 11.5h10',
  excl: 'M2 8h4l4-4h4M10 12h4',
  effect: 'M2 12c6 0 6-8 12-8',
  prefetch: 'M8 2.5V10M5 7l3 3 3-3M3 13h10',
};
const FILLED: readonly IconName[] = ['play', 'pause', 'previous', 'next'];

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} fill={FILLED.includes(name) ? 'currentColor' : 'none'} />
    </svg>
  );
}

interface ButtonProps {
  readonly label: string;
  readonly icon?: IconName;
  /** The key that does the same. */
  readonly hint?: string;
  readonly isOn?: boolean;
  readonly class?: string;
  readonly children?: ComponentChildren;
  onPress(): void;
}

/** A click leaves the focus where it was, so that Space goes on meaning play and pause. */
export function Button({ label, icon, hint, isOn, class: extra = '', children, onPress }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${extra}`}
      aria-label={label}
      aria-pressed={isOn}
      title={hint ? `${label} (${hint})` : label}
      onMouseDown={keepFocus}
      onClick={onPress}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function keepFocus(event: MouseEvent): void {
  event.preventDefault();
}

interface TabsProps<Name extends string> {
  readonly chosen: Signal<Name>;
  readonly tabs: Readonly<Record<Name, ComponentChildren>>;
}

export function Tabs<Name extends string>({ chosen, tabs }: TabsProps<Name>) {
  return (
    <div class="tabs" role="tablist">
      {(Object.keys(tabs) as Name[]).map((name) => (
        <button
          type="button"
          role="tab"
          key={name}
          aria-selected={chosen.value === name}
          onMouseDown={keepFocus}
          onClick={() => {
            chosen.value = name;
          }}
        >
          {tabs[name]}
        </button>
      ))}
    </div>
  );
}
