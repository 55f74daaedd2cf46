import { isContinuous, repeats } from '../../smil/elements.ts';
import type { Pass } from '../containers/pass.ts';
import { Playback } from './playback.ts';

/** The base of the playbacks of elements with children. */
export abstract class ParentPlayback extends Playback {
  /** Its children decide its simple duration. */
  protected get isImplicit(): boolean {
    const { timing } = this.plan.element;
    return timing.dur === undefined && timing.endsync !== 'media' && (timing.end.length === 0 || repeats(timing));
  }

  override get endsWithChildren(): boolean {
    return this.isImplicit && this.count < Infinity;
  }

  override readMedia(): void {
    const { simpleMs } = this;
    super.readMedia();
    if (this.isImplicit) this.simpleMs = simpleMs;
  }

  override prepare(): void {
    if (this.pass) this.pass.retime();
    else if (this.plan.isPrepared) this.openPass();
  }

  protected openPass(): Pass {
    this.pass = this.graph.createPass(this);
    this.pass.open();
    return this.pass;
  }

  protected closePass(): void {
    this.pass?.close(false);
    this.pass = undefined;
  }

  /** When the implicit duration ends, given when the children do: a video counts as one of its own children. */
  protected implicitEndMs(childrenEndMs: number): number {
    const { element } = this.plan;
    if (!isContinuous(element) || typeof element.timing.endsync === 'object') return childrenEndMs;
    return (element.timing.endsync === 'first' ? Math.min : Math.max)(childrenEndMs, this.media.lengthMs);
  }
}
