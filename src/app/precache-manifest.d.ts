/** Made by vite.config.ts. */
declare module 'virtual:precache-manifest' {
  const manifest: import('./precache-check.ts').BuiltFile[];
  export default manifest;
}
