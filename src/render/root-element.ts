import type { Point, Rotation, Size } from '../scene/types.ts';

/** An element with this `z-index` or more lies over the whole picture, including raised planes. */
export const OVER_PICTURE_Z = 1_000_000;

/**
 * The element that holds the canvas and the planes, inside the player's container. CSS rotates it as a whole, so all
 * code that paints can treat the picture as upright.
 */
export class RootElement {
  /** The parent of the canvas and the planes. */
  readonly element = document.createElement('div');
  readonly #outer = document.createElement('div');
  readonly #rotation: Rotation;
  readonly #resizes: ResizeObserver;
  #size: Size = { width: 0, height: 0 };

  constructor(container: HTMLElement, rotation: Rotation, onResize: () => void) {
    this.#rotation = rotation;
    this.#outer.style.cssText = 'position: relative; height: 100%; overflow: clip; background: #000';
    this.element.style.cssText = 'position: absolute; left: 0; top: 0; isolation: isolate; transform-origin: 0 0';
    this.#outer.append(this.element);
    container.append(this.#outer);

    this.#measure();
    this.#resizes = new ResizeObserver(() => {
      if (this.#measure()) onResize();
    });
    this.#resizes.observe(this.#outer);
  }

  /** The size before rotation, in CSS pixels. */
  get size(): Size {
    return this.#size;
  }

  /** The size before rotation, in device pixels. */
  get deviceSize(): Size {
    const { width, height } = this.#size;
    return { width: Math.ceil(width * devicePixelRatio), height: Math.ceil(height * devicePixelRatio) };
  }

  /**
   * Applies the size and rotation. To be called before painting, since the pixel ratio can change while the size does
   * not.
   */
  fit(): void {
    const { width, height } = this.deviceSize;
    Object.assign(this.element.style, {
      width: `${width / devicePixelRatio}px`,
      height: `${height / devicePixelRatio}px`,
      transform: this.#rotation === 0 ? '' : String(this.#rotationMatrix),
    });
  }

  /** Converts a point of the browser's window to device pixels before rotation. */
  devicePointOf(client: Point): Point {
    const { x, y } = this.#toClient.inverse().transformPoint(client);
    return { x, y };
  }

  clientPointOf(device: Point): Point {
    const { x, y } = this.#toClient.transformPoint(device);
    return { x, y };
  }

  destroy(): void {
    this.#resizes.disconnect();
    this.#outer.remove();
  }

  /** The rotation. It shifts by whole device pixels, so that nothing is blurred. */
  get #rotationMatrix(): DOMMatrix {
    const [width, height] = [this.deviceSize.width / devicePixelRatio, this.deviceSize.height / devicePixelRatio];
    const matrices = {
      0: [1, 0, 0, 1, 0, 0],
      90: [0, 1, -1, 0, height, 0],
      180: [-1, 0, 0, -1, width, height],
      270: [0, -1, 1, 0, 0, width],
    };
    return new DOMMatrix(matrices[this.#rotation]);
  }

  /** Converts device pixels to the window's, allowing for a host page that scales an embedded player. */
  get #toClient(): DOMMatrix {
    const { x, y, width, height } = this.#outer.getBoundingClientRect();
    return new DOMMatrix([width / this.#outer.offsetWidth, 0, 0, height / this.#outer.offsetHeight, x, y])
      .multiply(this.#rotationMatrix)
      .scale(1 / devicePixelRatio);
  }

  /** Reads the container's size. Returns whether it has changed. */
  #measure(): boolean {
    const last = this.#size;
    const [across, down] = [Math.max(1, this.#outer.clientWidth), Math.max(1, this.#outer.clientHeight)];
    this.#size = this.#rotation % 180 === 0 ? { width: across, height: down } : { width: down, height: across };
    return this.#size.width !== last.width || this.#size.height !== last.height;
  }
}
