import { Container, Graphics, Sprite, Texture, WebGLRenderer } from 'pixi.js';
// Despite its name, this is what lets pixi.js run where a Content-Security-Policy forbids `eval`.
import 'pixi.js/unsafe-eval';
import { type Backend, initialised } from './backend.ts';

const BLACK = [0, 0, 0, 1];

/** Paints the whole picture each time, which on a GPU is cheaper than keeping the last one. */
export async function createWebGlBackend(): Promise<Backend> {
  const renderer = await initialised(new WebGLRenderer());
  const { gl, canvas } = renderer;
  warmUp(renderer);
  return {
    name: 'webgl',
    maxImagePx: gl.getParameter(gl.MAX_TEXTURE_SIZE),
    canvases: [canvas],
    upload: (source) => renderer.texture.initSource(source),
    draw(container, { size: { width, height } }) {
      // Resizing clears a canvas, so it is done only just before painting.
      if (canvas.width !== width || canvas.height !== height) renderer.resize(width, height);
      renderer.render({ container, clearColor: BLACK });
      return canvas;
    },
    destroy: () => renderer.destroy(),
  };
}

/** Compiles the shader now, so that the first transition does not stutter. */
function warmUp(renderer: WebGLRenderer): void {
  const mask = new Graphics().rect(0, 0, 1, 1).fill();
  const container = new Container({ children: [new Sprite({ texture: Texture.WHITE, mask }), mask] });
  renderer.render({ container });
  container.destroy({ children: true });
}
