/** Lets `window.held()` say what a page's scripts have taken from the browser and not given back. */
export function trackHoldings(page) {
  return page.addInitScript(() => {
    const held = new Map();
    const origin = () => new Error().stack.split('\n').slice(3, 6).join();
    const take = (key, kind, isHeld = () => true) => held.set(key, { kind, isHeld, from: origin() });
    const after = (owner, name, note) => {
      const real = owner[name];
      owner[name] = function (...args) {
        const result = real.apply(this, args);
        note.call(this ?? window, result, ...args);
        return result;
      };
    };

    for (const [start, stop, repeats] of [
      ['setTimeout', 'clearTimeout'],
      ['setInterval', 'clearInterval', true],
      ['requestAnimationFrame', 'cancelAnimationFrame'],
    ]) {
      const real = window[start];
      const keyOf = (id) => (start.startsWith('set') ? `timer ${id}` : `frame ${id}`);
      window[start] = (callback, ...rest) => {
        const id = real(
          (...args) => {
            if (!repeats) held.delete(keyOf(id));
            callback(...args);
          },
          ...rest,
        );
        take(keyOf(id), start);
        return id;
      };
      after(window, stop, (_, id) => held.delete(keyOf(id)));
    }

    after(URL, 'createObjectURL', (url) => take(url, 'URL'));
    after(URL, 'revokeObjectURL', (_, url) => held.delete(url));
    after(HTMLCanvasElement.prototype, 'getContext', (context) => {
      if (context?.getExtension) take(context, 'WebGL', () => !context.isContextLost());
    });
    after(HTMLMediaElement.prototype, 'play', function () {
      take(this, 'media', () => this.src.startsWith('blob:') || !this.paused);
    });
    after(ResizeObserver.prototype, 'observe', function () {
      take(this, 'ResizeObserver');
    });
    after(ResizeObserver.prototype, 'disconnect', function () {
      held.delete(this);
    });
    const constructed = (name, isHeld) => {
      window[name] = new Proxy(window[name], {
        construct(real, args) {
          const made = new real(...args);
          take(made, name, isHeld && (() => isHeld(made)));
          return made;
        },
      });
    };
    constructed('AudioContext', ({ state }) => state !== 'closed');
    constructed('Worker');
    after(Worker.prototype, 'terminate', function () {
      held.delete(this);
    });
    after(window, 'createImageBitmap', (coming) => {
      coming.then((bitmap) => take(bitmap, 'bitmap', () => bitmap.width > 0)).catch(() => {});
    });
    window.held = () => [...held.values()].filter(({ isHeld }) => isHeld()).map(({ kind, from }) => `${kind}${from}`);
  });
}

/** The types of the listeners on what outlasts a player, as the browser itself knows them. */
export async function lastingListeners(page, ...expressions) {
  const session = await page.context().newCDPSession(page);
  const types = [];
  for (const expression of ['window', 'document', ...expressions]) {
    const { result } = await session.send('Runtime.evaluate', { expression });
    const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId: result.objectId });
    types.push(...listeners.map(({ type }) => `${expression} ${type}`));
  }
  await session.detach();
  return types.sort();
}
