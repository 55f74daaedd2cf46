/** Takes the user name and password out of every URL in a text. */
export function withoutCredentials(text: string): string {
  return text.replace(/(\/\/)[^\s/?#]*@/g, '$1');
}
