// Dates and numbers as people write them outside SMIL. What could mean two things is never guessed at.

const SPELLED_UNITS: readonly [RegExp, string][] = [
  [/^(secs?|seconds?)$/, 's'],
  [/^(m|mins|minutes?)$/, 'min'],
  [/^(hrs?|hours?)$/, 'h'],
  [/^(msecs?|milliseconds?)$/, 'ms'],
];

const two = (digits: string) => digits.padStart(2, '0');

/** Such as `has a date that could be 2027-03-04 or 2027-04-03`, for a text with a date in a form other than ISO's. */
export function describeNonIsoDate(text: string): string | undefined {
  const [written, first = '', , second = '', third = ''] =
    /(?<![\d:.])(\d{1,4})([./-])(\d\d?)\2(\d{1,4})(?![\d:])/.exec(text) ?? [];
  if (written === undefined || /^\d{4}-\d\d-\d\d$/.test(written)) return undefined;
  if (first.length !== 4 && third.length !== 4) return 'has a date whose day, month and year cannot be told apart';

  const readings =
    first.length === 4
      ? [[first, second, third]]
      : [
          [third, first, second],
          [third, second, first],
        ];
  const dates = new Set(readings.filter(([, month]) => Number(month) <= 12).map((parts) => parts.map(two).join('-')));
  if (dates.size === 0) return undefined;
  return dates.size > 1
    ? `has an ambiguous date, which could be ${[...dates].join(' or ')}`
    : `has a date that must be written ${[...dates][0]}`;
}

/** A sentence to end the message about a value that could not be read, or nothing. */
export function hintForValue(text: string): string {
  const [, whole, thousandths = '', unit = ''] = /^([+-]?[1-9]\d{0,2}),(\d{3})\s*([a-z%]*)$/i.exec(text) ?? [];
  if (whole !== undefined) {
    return ` The comma is ambiguous: write ${whole}${thousandths}${unit} or ${Number(`${whole}.${thousandths}`)}${unit}.`;
  }
  const [, amount, word = ''] = /^(\d+(?:\.\d+)?)\s*([a-z]+)\.?$/.exec(text.toLowerCase()) ?? [];
  const metric = SPELLED_UNITS.find(([pattern]) => pattern.test(word))?.[1];
  return metric ? ` Did you mean "${amount}${metric}"?` : '';
}

/** Mends a decimal comma. "1,500" could be one and a half or fifteen hundred, so it stays as it is. */
export function withDecimalPoint(text: string): string {
  return text.replace(/(\d+),(\d+)/g, (written, whole: string, part: string) =>
    part.length === 3 && /^[1-9]\d{0,2}$/.test(whole) && !text.includes(':') ? written : `${whole}.${part}`,
  );
}
