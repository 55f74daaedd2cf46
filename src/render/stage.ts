import type { Renderer } from 'pixi.js';
import type { Surface } from '../media/medium.ts';
import type { Point, Screen, Size } from '../scene/types.ts';
import { alphaAt } from './alpha.ts';
import { FocusRing } from './focus-ring.ts';
import { Mount } from './mount.ts';
import { Planes } from './planes.ts';
import { areSameQuads, type Frame, type Quad, quadsOf } from './quads.ts';
import { createRenderer, type RendererName } from './renderer.ts';
import { Shields } from './shields.ts';
import { Studio, type Trouble } from './studio.ts';
import { contains, type View, Viewport } from './viewport.ts';

export interface StageOptions extends View, Pick<Screen, 'window'> {
  readonly renderer: RendererName | 'auto';
  /** Its size has changed. */
  readonly onResize: () => void;
  /** Drawing has gone wrong, or with undefined, is well again. It mends itself: this is only for telling someone. */
  readonly onTrouble?: (trouble: Trouble | undefined) => void;
}

/** Fills a container with a picture, at the device's own resolution, and paints only when that picture changes. */
export class Stage {
  readonly #options: StageOptions;
  readonly #mount: Mount;
  readonly #studio: Studio;
  readonly #planes: Planes;
  readonly #shields: Shields;
  readonly #focusRing: FocusRing;

  #frame: Frame | undefined;
  /** Undefined when the canvas needs painting whatever the quads are. */
  #painted: { readonly quads: readonly Quad[]; readonly size: Size } | undefined;
  #repaintRequest = 0;

  static async create(container: HTMLElement, options: StageOptions): Promise<Stage> {
    return new Stage(container, await createRenderer(options.renderer), options);
  }

  private constructor(container: HTMLElement, renderer: Renderer, options: StageOptions) {
    const mount = new Mount(container, options.rotate ?? 0, options.onResize);
    this.#options = options;
    this.#mount = mount;
    this.#studio = new Studio(mount.element, renderer, {
      onVideoFrame: (surface) => this.#onVideoFrame(surface),
      onBlank: () => this.#repaint(),
      onTrouble: (trouble) => options.onTrouble?.(trouble),
    });
    this.#planes = new Planes(mount.element);
    this.#shields = new Shields(mount.element);
    this.#focusRing = new FocusRing(mount.element);
    mount.fit();
  }

  /** The one that is drawing now. */
  get rendererName(): RendererName {
    return this.#studio.rendererName;
  }

  /** Its size is in CSS pixels. */
  get screen(): Screen {
    return { ...this.#mount.size, window: this.#options.window };
  }

  /** Where web pages must be opened to be shown. */
  get pageParent(): HTMLElement {
    return this.#mount.element;
  }

  get textureCount(): number {
    return this.#studio.textureCount;
  }

  /** The size at which to decode a picture that fills this box of this layout. */
  imageSizeOf(box: Size, layout: Size): Size {
    const { width, height } = this.#viewportOf(layout).sizeOf(box);
    const { maxImagePx } = this.#studio;
    return { width: Math.min(width, maxImagePx), height: Math.min(height, maxImagePx) };
  }

  /** Uploads a surface before it is due. */
  prepare(surface: Surface): void {
    if (surface.source instanceof HTMLIFrameElement || surface.released.aborted) return;
    this.#studio.use((easel) => easel.upload(surface));
  }

  /** Shows this from now on. Its videos keep moving without further calls. */
  show(frame: Frame): void {
    this.#frame = frame;
    this.#paint();
  }

  /** Draws a ring along an outline in the layout, or takes it away. */
  showFocus(outline: readonly Point[] | undefined): void {
    const viewport = this.#frame && this.#viewportOf(this.#frame.scene);
    this.#focusRing.show(viewport && outline?.map((point) => viewport.pointOf(point)), this.#mount.deviceSize);
  }

  /** The point of the layout that is under a pointer. Undefined beside the picture. */
  layoutPointOf({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Point | undefined {
    const viewport = this.#frame && this.#viewportOf(this.#frame.scene);
    const point = this.#mount.devicePointOf({ x: clientX, y: clientY });
    return viewport && contains(viewport.bounds, point) ? viewport.layoutPointOf(point) : undefined;
  }

  /** Where a point of the layout is in the browser's window. Undefined until something has been shown. */
  clientPointOf(point: Point): Point | undefined {
    return this.#frame && this.#mount.clientPointOf(this.#viewportOf(this.#frame.scene).pointOf(point));
  }

  /** How opaque a cue's own pixels are at a point of the layout, from 0 to 1. */
  alphaAt(key: number, point: Point): number {
    if (!this.#frame) return 0;
    const viewport = this.#viewportOf(this.#frame.scene);
    const at = viewport.pointOf(point);
    const alphas = quadsOf(this.#frame, viewport).map((quad) =>
      quad.type === 'picture' && quad.key === key && contains(quad.rect, at) ? alphaAt(quad, at) : 0,
    );
    return Math.max(0, ...alphas);
  }

  /** A copy of the picture, upright, and no larger than `maxPx` either way. */
  capture(maxPx: number): HTMLCanvasElement {
    const { width, height } = this.#mount.deviceSize;
    const scale = Math.min(1, maxPx / Math.max(width, height));
    const canvas = document.createElement('canvas');
    [canvas.width, canvas.height] = [Math.ceil(width * scale), Math.ceil(height * scale)];
    const context = canvas.getContext('2d', { alpha: false });
    if (!context) throw new Error('The browser has no canvas to spare');
    context.imageSmoothingQuality = 'high';
    context.scale(canvas.width / width, canvas.height / height);
    // WebGL can be read only in the task that has painted it.
    this.#repaint();
    this.#planes.drawOn(context);
    this.#studio.use((easel) => context.drawImage(easel.canvas, 0, 0, width, height));
    return canvas;
  }

  destroy(): void {
    cancelAnimationFrame(this.#repaintRequest);
    this.#frame = undefined;
    this.#studio.destroy();
    this.#mount.destroy();
  }

  #viewportOf(layout: Size): Viewport {
    return new Viewport(layout, this.#mount.deviceSize, this.#options);
  }

  /** Several videos, and a transition over them, share one painting for each frame of the screen. */
  #onVideoFrame(surface: Surface): void {
    this.#planes.countFrame(surface);
    this.#painted = undefined;
    this.#repaintRequest ||= requestAnimationFrame(() => {
      this.#repaintRequest = 0;
      this.#paint();
    });
  }

  #repaint(): void {
    this.#painted = undefined;
    this.#paint();
  }

  #paint(): void {
    if (!this.#frame) return;
    const size = this.#mount.deviceSize;
    const wanted = quadsOf(this.#frame, this.#viewportOf(this.#frame.scene));
    const quads = this.#planes.place(wanted, { withVideos: this.rendererName === 'canvas' });
    this.#shields.place(wanted);
    const last = this.#painted;
    if (last?.size.width === size.width && last.size.height === size.height && areSameQuads(quads, last.quads)) return;

    this.#mount.fit();
    this.#painted = this.#studio.use((easel) => easel.paint(quads, size)) ? { quads, size } : undefined;
  }
}
