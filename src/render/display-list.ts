import { Container, Graphics, Rectangle, Sprite, Texture, type TextureSource } from 'pixi.js';
import type { Surface } from '../media/medium.ts';
import { isSameMask } from './damage.ts';
import type { ColorQuad, Hole, Mask, PictureQuad, Quad } from './quads.ts';

/** Turns quads into pixi.js's display objects. These are reused, because a screen runs for months. */
export class DisplayList {
  readonly #root = new Container();
  readonly #slots: Slot[] = [];

  arrange(quads: readonly Quad[], sourceOf: (surface: Surface) => TextureSource): Container {
    while (this.#slots.length < quads.length) this.#slots.push(new Slot(this.#root));
    this.#slots.forEach((slot, index) => {
      const quad = quads[index];
      if (quad?.type === 'picture') slot.showPicture(quad, sourceOf(quad.surface));
      else if (quad) slot.showArea(quad);
      else slot.hide();
      slot.maskWith(quad?.mask);
    });
    return this.#root;
  }

  destroy(): void {
    this.#root.destroy({ children: true });
  }
}

/** The display objects for one position in the paint order. */
class Slot {
  readonly #area = new Graphics();
  readonly #sprite = new Sprite();
  readonly #content = new Container({ children: [this.#area, this.#sprite] });
  readonly #stencil = new Graphics({ visible: false });
  #rgb: number | undefined;
  #mask: Mask | undefined;

  constructor(root: Container) {
    // A larger shape would otherwise get a shader of its own, compiled in the middle of a wipe.
    this.#stencil.context.batchMode = 'batch';
    root.addChild(this.#content, this.#stencil);
  }

  showArea(quad: ColorQuad | Hole): void {
    this.#dropPicture();
    const area = this.#area;
    const rgb = quad.type === 'color' ? quad.rgb : 0;
    if (rgb !== this.#rgb) area.clear().rect(0, 0, 1, 1).fill(rgb);
    this.#rgb = rgb;
    area.visible = true;
    area.alpha = quad.opacity;
    area.blendMode = quad.type === 'hole' ? 'erase' : 'normal';
    area.position.set(quad.rect.x, quad.rect.y);
    area.scale.set(quad.rect.width, quad.rect.height);
  }

  /** Clips by drawing part of the texture, which is cheaper than a mask. */
  showPicture({ rect, box, opacity }: PictureQuad, source: TextureSource): void {
    this.#area.visible = false;
    const sprite = this.#sprite;
    if (sprite.texture.source !== source) {
      this.#dropPicture();
      sprite.texture = new Texture({ source, frame: new Rectangle(), dynamic: true });
    }
    const [scaleX, scaleY] = [box.width / source.width, box.height / source.height];
    sprite.texture.frame.set(
      (rect.x - box.x) / scaleX,
      (rect.y - box.y) / scaleY,
      rect.width / scaleX,
      rect.height / scaleY,
    );
    sprite.texture.update();
    sprite.visible = true;
    sprite.alpha = opacity;
    sprite.position.set(rect.x, rect.y);
    sprite.scale.set(scaleX, scaleY);
  }

  /** The mask becomes a stencil under WebGL, and a clipping path on the canvas. */
  maskWith(mask: Mask | undefined): void {
    if (isSameMask(mask, this.#mask)) return;
    this.#mask = mask;
    const stencil = this.#stencil.clear();
    stencil.visible = mask !== undefined;
    this.#content.mask = mask ? stencil : null;
    if (!mask) return;

    const { x, y, width, height } = mask.frame;
    for (const polygon of mask.polygons) {
      stencil.poly(polygon.flatMap((point) => [x + point.x * width, y + point.y * height]));
    }
    stencil.fill();
  }

  hide(): void {
    this.#area.visible = false;
    this.#dropPicture();
  }

  #dropPicture(): void {
    const { texture } = this.#sprite;
    this.#sprite.visible = false;
    this.#sprite.texture = Texture.EMPTY;
    if (texture !== Texture.EMPTY) texture.destroy();
  }
}
