import type { DiagnosticCode, SourceLocation, Warn } from './diagnostics.ts';
import { didYouMean, type Hint } from './spelling.ts';
import { hintForValue, withDecimalPoint } from './values/common-mistakes.ts';
import type { SourceText, XmlElement } from './xml/tree.ts';

/** How to read one kind of value, and how to describe it in a warning about a bad one. */
export interface Syntax<T> {
  readonly expected: string;
  /** The keywords that it takes. */
  readonly words?: readonly string[];
  parse(text: string): T | undefined;
}

/** One element's attributes as typed values. A bad value gives a located warning and counts as absent. */
export class Attributes {
  readonly element: XmlElement;
  private readonly source: SourceText;
  private readonly report: Warn;

  constructor(element: XmlElement, source: SourceText, report: Warn) {
    this.element = element;
    this.source = source;
    this.report = report;
  }

  get id(): string | undefined {
    return idOf(this.element);
  }

  get location(): SourceLocation {
    return this.source.locate(this.element.offset);
  }

  locationOf(attribute: string): SourceLocation {
    return this.source.locateAttribute(this.element, attribute);
  }

  /** The trimmed value. An empty one counts as absent, since servers write that for "not set". */
  text(name: string): string | undefined {
    return this.element.attributes.get(name)?.trim() || undefined;
  }

  /** Most elements have few attributes, so asking this first saves looking for many. */
  hasAny(names: ReadonlySet<string>): boolean {
    for (const name of this.element.attributes.keys()) if (names.has(name)) return true;
    return false;
  }

  read<T>(name: string, syntax: Syntax<T>): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const value = this.parse(name, text, syntax);
    if (value === undefined) {
      const hint = () => hintForValue(text) || didYouMean(text, () => syntax.words ?? [])();
      this.warn('bad-value', `${name}="${text}" is ignored: expected ${syntax.expected}.`, name, hint);
    }
    return value;
  }

  /** Parses part or all of a value, forgiving stray spaces, capitals and a decimal comma with a warning. */
  parse<T>(name: string, text: string, syntax: Syntax<T>): T | undefined {
    const exact = syntax.parse(text);
    if (exact !== undefined) return exact;
    // "1 5" could be anything, so it stays an error.
    const mended = withDecimalPoint(text)
      .replace(/(?<!\d)\s+|\s+(?![\s\d])/g, '')
      .toLowerCase();
    const value = syntax.parse(mended);
    if (value !== undefined) this.warn('bad-value', `${name}="${text}" was read as "${mended}".`, name);
    return value;
  }

  warn(code: DiagnosticCode, message: string, attribute?: string, hint?: Hint): void {
    this.report(code, message, attribute ? this.locationOf(attribute) : this.location, hint);
  }
}

/** garlic prefers `xml:id` where both are given. */
export function idOf({ attributes }: XmlElement): string | undefined {
  return attributes.get('xml:id')?.trim() || attributes.get('id')?.trim() || undefined;
}

/** Keywords, in any case: servers write `meetbest` as often as `meetBest`. */
export function keywords<const T extends string>(...values: readonly T[]): Syntax<T> {
  const byLowerCase = new Map(values.map((value) => [value.toLowerCase(), value]));
  return {
    expected: `one of ${values.join(', ')}`,
    words: values,
    parse: (text) => byLowerCase.get(text.toLowerCase()),
  };
}

/** A syntax that also takes some keywords. */
export function orKeywords<T, const K>(syntax: Syntax<T>, meanings: Readonly<Record<string, K>>): Syntax<T | K> {
  const names = Object.keys(meanings).map((name) => `"${name}"`);
  return {
    expected: `${syntax.expected}, or ${names.join(' or ')}`,
    words: [...(syntax.words ?? []), ...Object.keys(meanings)],
    parse: (text) => (Object.hasOwn(meanings, text) ? meanings[text] : syntax.parse(text)),
  };
}

export function numbers(expected: string, allows: (value: number) => boolean): Syntax<number> {
  return {
    expected,
    parse(text) {
      const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(text) ? Number(text) : Number.NaN;
      return Number.isFinite(value) && allows(value) ? value : undefined;
    },
  };
}

export const BOOLEAN = keywords('true', 'false');
export const FRACTION = numbers('a number from 0 to 1', (value) => value >= 0 && value <= 1);
