/** garlic-player uses these `param`s itself, for storage and reports, and does not pass them to a widget. */
const PLAYER_PARAMS = ['cacheControl', 'filename', 'logContentId'];

/** The `param`s that are meant for the medium itself, such as a widget. */
export function argumentsOf(params: ReadonlyMap<string, string>): Map<string, string> {
  return new Map([...params].filter(([name]) => name !== '' && !PLAYER_PARAMS.includes(name)));
}
