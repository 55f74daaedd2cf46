import type { Surface } from '../media/medium.ts';
import type { Point, ScreenGeometry, Size } from '../scene/types.ts';
import { alphaAt } from './alpha.ts';
import { captureOf } from './capture.ts';
import { damageOf } from './damage.ts';
import { FocusRing } from './focus-ring.ts';
import { FrameWatch } from './frame-watch.ts';
import { Mount } from './mount.ts';
import type { Output, RendererName } from './output.ts';
import { Planes } from './planes.ts';
import { type Frame, type Quad, quadsOf, uncovered } from './quads.ts';
import { createOutput } from './renderer.ts';
import { Shields } from './shields.ts';
import { type RenderFault, Studio } from './studio.ts';
import { contains, type View, Viewport } from './viewport.ts';

export interface CompositorOptions extends View, Pick<ScreenGeometry, 'window'> {
  readonly renderer: RendererName | 'auto';
  /** Its size has changed. */
  readonly onResize: () => void;
  /** Drawing has gone wrong, or with undefined, is well again. It mends itself: this is only for telling someone. */
  readonly onTrouble?: (trouble: RenderFault | undefined) => void;
}

/** Fills a container with a picture, at the device's own resolution, and paints only when that picture changes. */
export class Compositor {
  readonly frameWatch = new FrameWatch();
  readonly #options: CompositorOptions;
  readonly #mount: Mount;
  readonly #studio: Studio;
  readonly #planes: Planes;
  readonly #shields: Shields;
  readonly #focusRing: FocusRing;

  /** Videos with a frame that has not been painted. */
  readonly #stale = new Set<Surface>();
  #frame: Frame | undefined;
  /** When it was given, on the document's timeline. */
  #frameAtMs = 0;
  /** Undefined when the canvas needs painting whatever the quads are. */
  #painted: { readonly quads: readonly Quad[]; readonly size: Size } | undefined;
  #repaintRequest = 0;

  static async create(container: HTMLElement, options: CompositorOptions): Promise<Compositor> {
    return new Compositor(container, await createOutput(options.renderer), options);
  }

  private constructor(container: HTMLElement, output: Output, options: CompositorOptions) {
    const mount = new Mount(container, options.rotate ?? 0, options.onResize);
    this.#options = options;
    this.#mount = mount;
    this.#studio = new Studio(mount.element, output, {
      onVideoFrame: (surface, missedFrames) => this.#onVideoFrame(surface, missedFrames),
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
  get screen(): ScreenGeometry {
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

  /** Gets a surface ready before it is due. */
  prepare(surface: Surface): void {
    if (surface.source instanceof HTMLIFrameElement || surface.released.aborted) return;
    this.#studio.use((easel) => easel.upload(surface));
    if (this.areVideosPlanes) this.#planes.prepare(surface);
  }

  /** Shows this from now on. Its videos keep moving without further calls. */
  show(frame: Frame): void {
    this.#frame = frame;
    this.#frameAtMs = Number(document.timeline.currentTime);
    this.#paint();
    this.frameWatch.noteFrame(this.#frameAtMs, frame.scene.moving || this.wantsFrames);
  }

  /** A ticker is running on the canvas, and moves only with each `show`. */
  get wantsFrames(): boolean {
    return this.#painted?.quads.some((quad) => quad.type === 'picture' && quad.crawl?.piecesPerMs) ?? false;
  }

  /** Where they can be. Copying each frame of a video through a canvas without a GPU costs several times as much. */
  get areVideosPlanes(): boolean {
    return this.rendererName === 'canvas' || this.frameWatch.haveTexturesFailed;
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
    const quads = this.#frame ? quadsOf(this.#frame, this.#viewportOf(this.#frame.scene)) : [];
    return captureOf(uncovered(quads), this.#mount.deviceSize, maxPx);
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
  #onVideoFrame(surface: Surface, missedFrames: number): void {
    this.#planes.countFrame(surface);
    this.frameWatch.noteVideoFrame(missedFrames);
    this.#stale.add(surface);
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
    const quads = uncovered(this.#planes.place(wanted, { withVideos: this.areVideosPlanes, atMs: this.#frameAtMs }));
    this.#shields.place(wanted);

    const last = this.#painted;
    const isSameSize = last?.size.width === size.width && last.size.height === size.height;
    const damage = isSameSize ? damageOf(last.quads, quads, this.#stale) : { x: 0, y: 0, ...size };
    this.#stale.clear();
    if (damage) this.#mount.fit();
    const isPainted = !damage || this.#studio.use((easel) => easel.paint({ quads, size, damage }));
    this.#painted = isPainted ? { quads, size } : undefined;
  }
}
