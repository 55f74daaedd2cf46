/** `runtime.ts` with all that it imports, as text. Made by vite.config.ts. */
declare module 'virtual:widget-runtime' {
  const source: string;
  export default source;
}
