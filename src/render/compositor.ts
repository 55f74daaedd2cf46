import type { Surface } from '../media/medium.ts';
import type { Point, ScreenGeometry, Size } from '../scene/types.ts';
import type { CancelTimer, Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { alphaAt } from './alpha.ts';
import type { Backend, RendererName } from './backend.ts';
import { captureOf } from './capture.ts';
import { createBackend } from './create-backend.ts';
import { damageOf } from './damage.ts';
import { Flattener } from './flattener.ts';
import { FocusRing } from './focus-ring.ts';
import { FrameStats } from './frame-stats.ts';
import { Planes } from './planes.ts';
import { PointerBlockers } from './pointer-blockers.ts';
import { type Frame, type Quad, quadsOf, uncovered } from './quads.ts';
import { RendererSupervisor, type RenderFault } from './renderer-supervisor.ts';
import { RootElement } from './root-element.ts';
import { contains, Viewport, type ViewSettings } from './viewport.ts';

export interface CompositorOptions extends ViewSettings, Pick<ScreenGeometry, 'window'> {
  readonly renderer: RendererName | 'auto';
  readonly clock: Clock;
  readonly log: Log;
  /** Called when the container's size has changed. */
  readonly onResize: () => void;
  /** Called when drawing fails, and with undefined when it has recovered, which it does by itself. */
  readonly onFault?: (fault: RenderFault | undefined) => void;
}

/** Fills a container with a picture, at the device's own resolution, and paints only when that picture changes. */
export class Compositor {
  readonly frameStats = new FrameStats();
  readonly #options: CompositorOptions;
  readonly #root: RootElement;
  readonly #supervisor: RendererSupervisor;
  readonly #planes: Planes;
  readonly #blockers: PointerBlockers;
  readonly #focusRing: FocusRing;
  readonly #flattener = new Flattener();

  /** Videos with a frame that has not been painted. */
  readonly #stale = new Set<Surface>();
  #frame: Frame | undefined;
  /** When `#frame` was given, on the document's timeline. */
  #frameAtMs = 0;
  /** What the canvas shows. Undefined if it must be painted in full. */
  #painted: { readonly quads: readonly Quad[]; readonly size: Size } | undefined;
  #cancelRepaint: CancelTimer | undefined;

  static async create(container: HTMLElement, options: CompositorOptions): Promise<Compositor> {
    return new Compositor(container, await createBackend(options.renderer, options.log), options);
  }

  private constructor(container: HTMLElement, backend: Backend, options: CompositorOptions) {
    const root = new RootElement(container, options.rotate ?? 0, options.onResize);
    this.#options = options;
    this.#root = root;
    this.#supervisor = new RendererSupervisor(root.element, backend, {
      clock: options.clock,
      log: options.log,
      onVideoFrame: (surface, missedFrames) => this.#onVideoFrame(surface, missedFrames),
      onBlank: () => this.#repaint(),
      onFault: (fault) => options.onFault?.(fault),
    });
    this.#planes = new Planes(root.element);
    this.#blockers = new PointerBlockers(root.element);
    this.#focusRing = new FocusRing(root.element);
    root.fit();
  }

  /** The renderer that is drawing now, which may be a temporary one. */
  get rendererName(): RendererName {
    return this.#supervisor.rendererName;
  }

  /** The screen's size in CSS pixels, and the window that it shows. */
  get screen(): ScreenGeometry {
    return { ...this.#root.size, window: this.#options.window };
  }

  /** The element in which web pages must be opened. */
  get pageParent(): HTMLElement {
    return this.#root.element;
  }

  get textureCount(): number {
    return this.#supervisor.textureCount;
  }

  /** The size at which to decode a picture that fills this box of this layout. */
  imageSizeOf(box: Size, layout: Size): Size {
    const { width, height } = this.#viewportOf(layout).sizeOf(box);
    const { maxImagePx } = this.#supervisor;
    return { width: Math.min(width, maxImagePx), height: Math.min(height, maxImagePx) };
  }

  /** Uploads a surface before it is due, so that showing it causes no delay. */
  prepare(surface: Surface): void {
    if (surface.source instanceof HTMLIFrameElement || surface.released.aborted) return;
    this.#supervisor.use((renderer) => renderer.upload(surface));
    if (this.areVideosPlanes) this.#planes.prepare(surface);
  }

  /** Shows a frame until the next call. Its videos keep moving meanwhile. */
  show(frame: Frame): void {
    this.#frame = frame;
    this.#frameAtMs = Number(document.timeline.currentTime);
    this.#paint();
    this.frameStats.noteFrame(this.#frameAtMs, frame.scene.moving || this.wantsFrames);
  }

  /** Whether a ticker is being painted on the canvas, and so needs a call of `show` in every frame. */
  get wantsFrames(): boolean {
    return this.#painted?.quads.some((quad) => quad.type === 'picture' && quad.scroll?.piecesPerMs) ?? false;
  }

  /**
   * Whether videos are shown as planes where possible. Without a GPU, copying each frame costs several times as much.
   */
  get areVideosPlanes(): boolean {
    return this.rendererName === 'canvas' || this.frameStats.haveTexturesFailed;
  }

  /** Draws the focus ring along an outline in the layout, or removes it. */
  showFocus(outline: readonly Point[] | undefined): void {
    const viewport = this.#frame && this.#viewportOf(this.#frame.scene);
    this.#focusRing.show(viewport && outline?.map((point) => viewport.pointOf(point)), this.#root.deviceSize);
  }

  /** The point of the layout that is under a pointer. Undefined outside the picture. */
  layoutPointOf({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Point | undefined {
    const viewport = this.#frame && this.#viewportOf(this.#frame.scene);
    const point = this.#root.devicePointOf({ x: clientX, y: clientY });
    return viewport && contains(viewport.bounds, point) ? viewport.layoutPointOf(point) : undefined;
  }

  /** Where a point of the layout is in the browser's window. Undefined until something has been shown. */
  clientPointOf(point: Point): Point | undefined {
    return this.#frame && this.#root.clientPointOf(this.#viewportOf(this.#frame.scene).pointOf(point));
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
    const quads = this.#frame ? this.#quadsOf(this.#frame) : [];
    return captureOf(uncovered(quads), this.#root.deviceSize, maxPx);
  }

  destroy(): void {
    this.#cancelRepaint?.();
    this.#frame = undefined;
    this.#supervisor.destroy();
    this.#flattener.destroy();
    this.#root.destroy();
  }

  #viewportOf(layout: Size): Viewport {
    return new Viewport(layout, this.#root.deviceSize, this.#options);
  }

  #quadsOf(frame: Frame): Quad[] {
    return quadsOf(frame, this.#viewportOf(frame.scene), (quads) => this.#flattener.flatten(quads));
  }

  /** Requests a repaint. All videos, and any transition over them, share one in each frame of the screen. */
  #onVideoFrame(surface: Surface, missedFrames: number): void {
    this.#planes.countFrame(surface);
    this.frameStats.noteVideoFrame(missedFrames);
    this.#stale.add(surface);
    this.#cancelRepaint ??= this.#options.clock.atNextFrame(() => {
      this.#cancelRepaint = undefined;
      this.#paint();
    });
  }

  #repaint(): void {
    this.#painted = undefined;
    this.#paint();
  }

  #paint(): void {
    if (!this.#frame) return;
    const size = this.#root.deviceSize;
    const allQuads = this.#quadsOf(this.#frame);
    const quads = uncovered(this.#planes.place(allQuads, { withVideos: this.areVideosPlanes, atMs: this.#frameAtMs }));
    this.#blockers.place(allQuads);

    const last = this.#painted;
    const isSameSize = last?.size.width === size.width && last.size.height === size.height;
    const damage = isSameSize ? damageOf(last.quads, quads, this.#stale) : { x: 0, y: 0, ...size };
    this.#stale.clear();
    if (damage) this.#root.fit();
    const isPainted = !damage || this.#supervisor.use((renderer) => renderer.paint({ quads, size, damage }));
    this.#painted = isPainted ? { quads, size } : undefined;
    this.#flattener.releaseUnused();
  }
}
