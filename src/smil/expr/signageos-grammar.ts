// signageOS's `expr` looks like XPath and is not: it groups with square brackets, and `or` binds tighter than `and`.

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const OPERATOR = '(?:[<>]=?|=)';
const IDENTITY = new RegExp(
  `^(?:adapi-)?compare\\(\\s*(smil-player(?:Id|Name)\\(\\))\\s*,\\s*('[^']*'|"[^"]*")\\s*\\)\\s*(?:${OPERATOR}\\s*-?\\d+)?$`,
);
const COMPARISON = new RegExp(`^((?:adapi-)?compare\\(.*\\)\\s*${OPERATOR})\\s*-?\\d+$`, 's');

const CLOCK_TEST = new RegExp(`^((?:adapi-)?(?:gm)?(?:time|date)\\(\\))\\s*(${OPERATOR})\\s*('[^']*'|"[^"]*")$`);

/** Translates a signageOS expression into the XPath that means the same. */
export function signageOsToXPath(source: string): string {
  return translateAll(source.replace(/&(lt|gt|amp|quot|apos);/g, (whole, name: string) => ENTITIES[name] ?? whole));
}

function translateAll(text: string): string {
  return split(text, 'and')
    .map((clause) => `(${split(clause, 'or').map(translateTerm).join(' or ')})`)
    .join(' and ');
}

function translateTerm(term: string): string {
  // The term is one group if nothing lies outside its first pair of brackets.
  if (/^(\[_*\]|\(_*\))$/.test(hideNested(term))) return `(${translateAll(term.slice(1, -1))})`;
  const identity = IDENTITY.exec(term);
  if (identity) return `${identity[1]} = ${identity[2]}`;
  // XPath would compare a time and a text as numbers.
  const compared = term.replace(CLOCK_TEST, 'compare($1, $3) $2 0');
  // signageOS compares with 0 whatever number is written, and its UTC date has no "Z".
  return compared.replace(COMPARISON, '$1 0').replaceAll('adapi-gmdate(', 'gmdate(');
}

function split(text: string, operator: 'and' | 'or'): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { index } of hideNested(text).matchAll(new RegExp(`(?<![a-z-])${operator}(?![a-z-])`, 'gi'))) {
    parts.push(text.slice(start, index).trim());
    start = index + operator.length;
  }
  return [...parts, text.slice(start).trim()];
}

/** Overwrites strings and whatever lies between brackets, keeping the length. */
function hideNested(text: string): string {
  let depth = 0;
  return text.replace(/'[^']*'|"[^"]*"|./gs, (token) => {
    if (token === ')' || token === ']') depth--;
    const shown = depth > 0 || token.length > 1 ? '_'.repeat(token.length) : token;
    if (token === '(' || token === '[') depth++;
    return shown;
  });
}
