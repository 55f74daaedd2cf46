import { CanvasRenderer, CanvasSource, type Container } from 'pixi.js';
import { type Backend, initialised, type PaintJob } from './backend.ts';
import { isSolid } from './quads.ts';
import { encloses } from './viewport.ts';

/** Only WebGL uses `eval`, so this renderer needs neither the check for it nor pixi.js's replacements. */
class EvalFreeRenderer extends CanvasRenderer {
  override _unsafeEvalCheck(): void {}
}

interface CanvasTarget {
  readonly context: CanvasRenderingContext2D;
  readonly target: CanvasSource;
}

/**
 * Paints without a GPU, where every pixel costs time. It paints only what has changed, and uses an opaque canvas unless
 * there are holes: the browser copies an opaque canvas to the screen, but must blend a transparent one, which takes
 * three times as long.
 */
export class CanvasBackend implements Backend {
  readonly name = 'canvas';
  /** A canvas has no texture limit. This one only bounds memory. */
  readonly maxImagePx = 8192;
  readonly #renderer: CanvasRenderer;
  readonly #opaque = createTarget({ alpha: false });
  readonly #transparent = createTarget({ alpha: true });
  readonly canvases = [this.#opaque.context.canvas, this.#transparent.context.canvas];

  static async create(): Promise<CanvasBackend> {
    return new CanvasBackend(await initialised(new EvalFreeRenderer()));
  }

  private constructor(renderer: CanvasRenderer) {
    this.#renderer = renderer;
    // pixi.js skips a blend mode that it has just set, though a `restore()` has undone it. Of two holes in a row, the
    // second would be painted black.
    const system = renderer.canvasContext;
    system.setBlendMode = (mode) => {
      system.activeContext.globalCompositeOperation = system.blendModes[mode] ?? 'source-over';
    };
  }

  /** There is nothing to upload: a canvas draws straight from the source. */
  upload(): void {}

  draw(container: Container, { quads, size, damage }: PaintJob): HTMLCanvasElement {
    const hasHoles = quads.some(({ type }) => type === 'hole');
    const [{ context, target }, spare] = hasHoles
      ? [this.#transparent, this.#opaque]
      : [this.#opaque, this.#transparent];
    spare.target.resize(1, 1);
    const whole = { x: 0, y: 0, ...size };
    const part = target.resize(size.width, size.height) ? whole : damage;
    // After a resize, pixi.js resets the context once more when it next binds it.
    if (part === whole) this.#renderer.renderTarget.bind({ target, clear: false });

    context.save();
    if (!encloses(part, whole)) {
      context.beginPath();
      context.rect(part.x, part.y, part.width, part.height);
      context.clip();
    }
    if (!quads.some((quad) => isSolid(quad) && encloses(quad.rect, part)))
      context.fillRect(0, 0, size.width, size.height);
    this.#renderer.render({ container, target, clear: false });
    context.restore();
    return context.canvas;
  }

  destroy(): void {
    this.#renderer.destroy();
    for (const canvas of this.canvases) canvas.width = 0;
  }
}

function createTarget(settings: CanvasRenderingContext2DSettings): CanvasTarget {
  const context = document.createElement('canvas').getContext('2d', settings);
  if (!context) throw new Error('The browser could not create a canvas. It may be short of memory.');
  return { context, target: new CanvasSource({ resource: context.canvas, width: 1, height: 1 }) };
}
