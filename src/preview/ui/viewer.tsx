// The picture, and the bar above it that sets the screen's size and rotation.

import { useComputed } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { Viewport } from '../../render/viewport.ts';
import type { ResolvedRegion } from '../../scene/regions.ts';
import type { Rect, Size } from '../../scene/types.ts';
import { traitsOf } from '../../shared/media-kinds.ts';
import { SCREEN_SIZES } from '../simulated-screen.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';
import { Notices } from './notices.tsx';
import { PlaylistControls } from './playlist-controls.tsx';
import { styleOf, useSize } from './size.ts';
import { TouchTargets } from './touch-targets.tsx';

export function Viewer() {
  const { playable, screen, player, showsOutlines, isTouchOn } = useSession();
  const frame = screen.frameFor(playable.value?.document.layout);
  return (
    <>
      <div class="bar">
        <SizeField />
        <CommandButton name="rotate" icon="rotate" />
        <span class="dim figures clipped">
          {frame.width} × {frame.height}
        </span>
        <CommandButton name="outlines" icon="regions" class="push" isOn={showsOutlines.value}>
          <span class="wide-only">Regions</span>
        </CommandButton>
        <CommandButton name="touch" icon="touch" isOn={isTouchOn.value}>
          <span class="wide-only">Touch</span>
        </CommandButton>
        <CommandButton name="mute" icon={player.isMuted.value ? 'muted' : 'sound'} isOn={player.isMuted.value} />
      </div>
      <Picture frame={frame} />
      <PlaylistControls />
    </>
  );
}

function SizeField() {
  const { screen } = useSession();
  const isLayoutTurned = screen.sizeName.value === undefined && screen.orientation.value !== undefined;
  return (
    <select
      aria-label="Screen size"
      value={screen.sizeName.value ?? (isLayoutTurned ? 'turned' : '')}
      onChange={({ currentTarget: { value } }) => {
        if (value === '') screen.matchLayout();
        else screen.sizeName.value = value;
      }}
    >
      <option value="">As the layout</option>
      {isLayoutTurned && <option value="turned">Turned</option>}
      {Object.keys(SCREEN_SIZES).map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
}

function Picture({ frame }: { frame: Size & { fillsScreen: boolean } }) {
  const session = useSession();
  const { player, isTouchOn } = session;
  const area = useRef<HTMLDivElement>(null);
  const picture = useRef<HTMLDivElement>(null);
  useEffect(() => picture.current?.append(player.element), []);

  const { width, height } = useSize(area).value;
  const scale = Math.min(width / frame.width, height / frame.height);
  const shown = { width: Math.floor(frame.width * scale), height: Math.floor(frame.height * scale) };
  const px = (size: Size) => ({ width: `${size.width}px`, height: `${size.height}px` });
  return (
    <div class="screen-area" ref={area}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: with the focus here, every key goes to the playlist. */}
      <section class="screen" id="picture" aria-label="Picture" tabIndex={0} style={px(shown)}>
        {/* Only a layout that takes its size from the screen needs all of the screen's pixels. */}
        <div
          class="picture"
          ref={picture}
          style={frame.fillsScreen ? { ...px(frame), scale: String(scale) } : px(shown)}
        />
        {!isTouchOn.value && (
          <div class="select-layer" onPointerDown={(event) => session.selectOrder(player.mediumAt(event)?.order)} />
        )}
        <Outlines size={shown} />
        <TouchTargets size={shown} />
        <BlankScreenNote />
      </section>
      <Notices />
    </div>
  );
}

function Outlines({ size }: { size: Size }) {
  const { player, showsOutlines, selected, settings } = useSession();
  const medium = selected.value?.element;
  const layout = showsOutlines.value || medium?.type === 'media' ? player.layout.value : undefined;
  if (!layout) return null;

  const viewport = new Viewport(layout.root.box, size, settings.view);
  const within = ({ children }: ResolvedRegion): ResolvedRegion[] =>
    children.flatMap((child) => [child, ...within(child)]);
  // Regions in one place share an outline.
  const names = new Map<string, { box: Rect; names: string[] }>();
  for (const { box, definition: region } of showsOutlines.value ? within(layout.root) : []) {
    const [place, name] = [JSON.stringify(box), region.id ?? region.regionName];
    if (name) names.set(place, { box, names: [...(names.get(place)?.names ?? []), name] });
  }
  const own = medium?.type === 'media' && traitsOf(medium).isVisual ? layout.of(medium) : [];
  return (
    <div class="outlines">
      {[...names.values()].map(({ box, names }) => (
        <div key={names[0]} class="outline" style={styleOf(viewport.rectOf(box))}>
          <span>{names.join(', ')}</span>
        </div>
      ))}
      {own.map(({ box, definition: region }) => (
        <div key={region} class="outline selected" style={styleOf(viewport.rectOf(box))} />
      ))}
    </div>
  );
}

/** Says why the screen is dark. */
function BlankScreenNote() {
  const { player, loader } = useSession();
  const hasPicture = useComputed(() => player.shown.value !== undefined).value;
  if (hasPicture) return player.isInGap.value ? <p class="blank-note">Nothing plays at this time</p> : null;
  const progress = loader.progress.value;
  const isStuck = loader.loadError.value || (loader.saved.value && !loader.saved.value.document);
  const loading = progress ? `Loading file ${progress.doneFiles} of ${progress.totalFiles}` : 'Loading';
  return <p class="blank-note">{isStuck ? 'There is nothing to play yet' : loading}</p>;
}
