// `expr`: XPath 1.0 over the playlist's `<state>`, with the functions that signage players add.

import { DOMImplementation, type Element, type Document as XmlDocument } from '@xmldom/xmldom';
import xpath, { type XPathEvaluationResult, type XPathValue } from 'xpath';
import type { Attributes } from '../attributes.ts';
import type { Dialect, Expression, ExpressionContext } from '../document.ts';
import { fillInState, resolveUrl } from '../media.ts';
import { describeNonIsoDate } from '../values/common-mistakes.ts';
import type { XmlElement } from '../xml/tree.ts';
import type { Calendar } from './calendar.ts';
import { changeForecastOf } from './change-forecast.ts';
import { signageOsToXPath } from './signageos-grammar.ts';

export interface ExpressionScope {
  readonly dialect: Dialect;
  /** The `<data>` of the playlist's `<state>`. */
  readonly state: XmlElement | undefined;
  readonly stateValues: ReadonlyMap<string, string>;
}

type ExprFunction = (context: ExpressionContext, ...args: string[]) => XPathValue;

const dateTime = (clockMs: number) => new Date(clockMs).toISOString().slice(0, 19);
const compare: ExprFunction = (_, a = '', b = '') => (a < b ? -1 : a > b ? 1 : 0);

/** Each may also be written with the prefix `adapi-`. */
const FUNCTIONS = new Map<string, ExprFunction>([
  ['date', ({ localMs }) => dateTime(localMs)],
  ['time', ({ localMs }) => dateTime(localMs).slice(11)],
  ['weekday', ({ localMs }) => new Date(localMs).getUTCDay()],
  ['gmdate', ({ epochMs }) => dateTime(epochMs)],
  ['adapi-gmdate', ({ epochMs }) => `${dateTime(epochMs)}Z`],
  ['gmtime', ({ epochMs }) => dateTime(epochMs).slice(11)],
  ['gmweekday', ({ epochMs }) => new Date(epochMs).getUTCDay()],
  ['compare', compare],
  ['smil-playerId', ({ playerId }) => playerId],
  ['smil-playerName', ({ playerName }) => playerName],
]);

const XPATH_NAME =
  /^(last|position|count|id|(local-)?name|namespace-uri|string(-length)?|concat|starts-with|contains|substring(-before|-after)?|normalize-space|translate|boolean|not|true|false|lang|number|sum|floor|ceiling|round|text|node|comment|and|or|div|mod)$/;
const CALENDAR_TEST =
  /(?:adapi-)?compare\(\s*(?:adapi-)?ics\(\)\s*,\s*(?:'([^']*)'|"([^"]*)")\s*\)(?:\s*[<>=]+\s*-?\d+)?/g;
const ANY_MOMENT: ExpressionContext = { epochMs: 0, localMs: 0, playerId: '', playerName: '', isStored: () => true };

/** Makes the reader of `expr` attributes for one playlist. `elements` are those that have one. */
export async function expressionReader(
  elements: readonly XmlElement[],
  scope: ExpressionScope,
): Promise<(attributes: Attributes, baseUrl: string) => Expression | undefined> {
  const needsCalendar = elements.some(({ attributes }) => attributes.get('expr')?.includes('ics('));
  const calendars = needsCalendar ? await import('./calendar.ts') : undefined;
  const document = new DOMImplementation().createDocument(null, '');
  const data = document.appendChild(scope.state ? toDom(scope.state, document) : document.createElement('data'));

  function compile(source: string, baseUrl: string): Expression {
    const found: Calendar[] = [];
    const plain = source.replace(CALENDAR_TEST, (whole, single?: string, double?: string) =>
      calendars ? `ics(${found.push(new calendars.Calendar(single ?? double ?? '')) - 1})` : whole,
    );
    const text = scope.dialect === 'signageos' ? signageOsToXPath(plain) : plain;
    const own = new Map<string, ExprFunction>([
      ['ics', (context, index) => found[Number(index)]?.holds(context) ?? false],
      [
        'smil-cache',
        (context, written = '') => {
          const src = fillInState(written, scope.stateValues);
          return context.isStored({ src, url: resolveUrl(src, baseUrl) ?? src });
        },
      ],
    ]);
    const callOf = (name: string) => own.get(name) ?? FUNCTIONS.get(name) ?? FUNCTIONS.get(name.replace(/^adapi-/, ''));
    // Names are checked here, because evaluation may skip the right side of an "and".
    for (const name of text.replace(/'[^']*'|"[^"]*"/g, '').match(/[a-z][\w-]*(?=\s*\()/gi) ?? []) {
      if (!callOf(name) && !XPATH_NAME.test(name)) throw new Error(`there is no function ${name}()`);
    }

    const parsed = xpath.parse(text);
    const evaluate = (context: ExpressionContext) =>
      parsed.evaluate({
        node: data as unknown as Node,
        functions(name) {
          const call = callOf(name);
          return call && ((_, ...args: XPathEvaluationResult[]) => call(context, ...args.map((a) => a.stringValue())));
        },
      });
    evaluate(ANY_MOMENT);
    if (/^(adapi-)?compare\([^<>=]*\)$/.test(text))
      throw new Error('compare() gives -1, 0 or 1: add "= 0" or the like');

    const forecast = changeForecastOf(text.replace(/ics\(\d+\)/g, 'true()'));
    return {
      source,
      holds(context) {
        try {
          return evaluate(context).booleanValue();
        } catch {
          return false;
        }
      },
      lastsForMs: (context) => Math.min(forecast.lastsForMs(context), ...found.map((c) => c.lastsForMs(context))),
      weeklyForMs: (context) => (found.length > 0 ? 0 : forecast.weeklyForMs(context)),
    };
  }

  // Servers repeat one condition on many items, so each is compiled once.
  const compiled = new Map<string, Expression>();
  return (attributes, baseUrl) => {
    const source = attributes.text('expr');
    if (source === undefined) return undefined;
    const key = `${baseUrl} ${source}`;
    try {
      const expression = compiled.get(key) ?? compile(source, baseUrl);
      if (!compiled.has(key)) warnOfMalformedDates(source, attributes);
      compiled.set(key, expression);
      return expression;
    } catch (error) {
      const cause = error instanceof Error ? error.message.replace(/\.?\s*$/, '') : String(error);
      attributes.warn('bad-expr', `This expr counts as false, because it cannot be read: ${cause}.`, 'expr');
      return { source, holds: () => false, lastsForMs: () => Infinity, weeklyForMs: () => Infinity };
    }
  };
}

/** The clock is compared as text, so a date or a time in another form gives a wrong result and no error. */
function warnOfMalformedDates(source: string, attributes: Attributes): void {
  if (!/(date|time)\(/.test(source)) return;
  for (const [literal] of source.matchAll(/'[\d\s:./T-]+'|"[\d\s:./T-]+"/g)) {
    const mistake = describeNonIsoDate(literal) ?? (/^.\d:\d\d/.test(literal) ? 'has an hour of one digit' : undefined);
    const advice = 'It is compared as text, so write it like 2027-12-31T09:00:00, or a part of that';
    if (mistake) attributes.warn('bad-value', `${literal} ${mistake}. ${advice}.`, 'expr');
  }
}

function toDom({ name, attributes, text, children }: XmlElement, document: XmlDocument): Element {
  const element = document.createElement(name);
  for (const [attribute, value] of attributes) element.setAttribute(attribute, value);
  if (text) element.appendChild(document.createTextNode(text));
  for (const child of children) element.appendChild(toDom(child, document));
  return element;
}
