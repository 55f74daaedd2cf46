/** A URL that someone has typed may have a space, `#`, `/` or `?` in its password. Its colon is followed by no port. */
const UNESCAPED_CREDENTIALS = /^(https?:\/\/)[^/?#@:[]*:(?!\d*[\s/?#:])[^@]*@/i;

/** Takes the user name and password out of every URL in a text. */
export function withoutCredentials(text: string): string {
  return text.replace(/(\/\/)[^\s/?#]*@/g, '$1').replace(UNESCAPED_CREDENTIALS, '$1');
}
