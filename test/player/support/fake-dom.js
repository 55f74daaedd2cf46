// As much of a browser as playback/ and input/ touch.

import { vi } from 'vitest';

export class FakeElement extends EventTarget {
  style = {};
  children = [];
  parent;
  clientWidth = 320;
  clientHeight = 180;

  constructor(tag = 'div') {
    super();
    this.tag = tag;
  }

  get descendants() {
    return this.children.flatMap((child) => [child, ...child.descendants]);
  }

  append(...nodes) {
    for (const child of nodes.filter((node) => node instanceof FakeElement)) {
      child.parent = this;
      this.children.push(child);
    }
  }

  replaceChildren(...nodes) {
    this.children = [];
    this.append(...nodes);
  }

  remove() {
    if (this.parent) this.parent.children = this.parent.children.filter((child) => child !== this);
  }

  contains(node) {
    return node === this || this.descendants.includes(node);
  }

  focus() {}
}

/** Installs the globals of a 320×180 window. Returns a function that reports a resize to every `ResizeObserver`. */
export function stubBrowser() {
  const resizeCallbacks = [];
  const globals = {
    HTMLElement: FakeElement,
    HTMLIFrameElement: class {},
    ResizeObserver: class {
      constructor(callback) {
        resizeCallbacks.push(callback);
        Object.assign(this, { observe: callback, disconnect() {} });
      }
    },
    window: new EventTarget(),
    document: Object.assign(new EventTarget(), {
      baseURI: 'http://localhost/',
      body: new FakeElement('body'),
      createElement: (tag) => new FakeElement(tag),
    }),
    navigator: { language: 'en', userAgent: 'Linux', platform: 'x86_64' },
    screen: { width: 320, height: 180, colorDepth: 24 },
    devicePixelRatio: 1,
    innerWidth: 320,
    innerHeight: 180,
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  return () => {
    for (const callback of resizeCallbacks) callback();
  };
}
