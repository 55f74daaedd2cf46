// The picture, the screen around it, and the playlist's own buttons.

import { useComputed } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { type Control, controlsOf } from '../../analysis/controls.ts';
import { Viewport } from '../../render/viewport.ts';
import type { ResolvedRegion } from '../../scene/regions.ts';
import type { Rect, Size } from '../../scene/types.ts';
import { traitsOf } from '../../shared/media-kinds.ts';
import { SCREEN_SIZES } from '../simulated-screen.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';
import { Button, Icon } from './controls.tsx';
import { useSize } from './size.ts';

export function Viewer() {
  const { loader, screen, player, showsOutlines, isTouchOn } = useSession();
  const frame = screen.frameFor(loader.playable.value?.document.layout);
  return (
    <>
      <div class="bar">
        <select
          aria-label="Screen size"
          onChange={({ currentTarget }) => {
            screen.size.value = SCREEN_SIZES[currentTarget.value];
          }}
        >
          <option value="">As the layout</option>
          {Object.keys(SCREEN_SIZES).map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
        <CommandButton name="rotate" icon="rotate" />
        <span class="dim figures">
          {frame.width} × {frame.height}
        </span>
        <CommandButton name="outlines" icon="regions" class="push" isOn={showsOutlines.value}>
          Regions
        </CommandButton>
        <CommandButton name="touch" icon="touch" isOn={isTouchOn.value}>
          Touch
        </CommandButton>
        <CommandButton name="mute" icon={player.isMuted.value ? 'muted' : 'sound'} isOn={player.isMuted.value} />
      </div>
      <Picture frame={frame} />
      <PlaylistControls />
    </>
  );
}

function Picture({ frame }: { frame: Size & { fillsScreen: boolean } }) {
  const session = useSession();
  const { player, isTouchOn } = session;
  const room = useRef<HTMLDivElement>(null);
  const mount = useRef<HTMLDivElement>(null);
  useEffect(() => mount.current?.append(player.element), []);

  const { width, height } = useSize(room).value;
  const scale = Math.min(width / frame.width, height / frame.height);
  const shown = { width: Math.floor(frame.width * scale), height: Math.floor(frame.height * scale) };
  const px = (size: Size) => ({ width: `${size.width}px`, height: `${size.height}px` });
  return (
    <div class="screen-area" ref={room}>
      <div class="screen" style={px(shown)}>
        {/* Only a layout that takes its size from the screen needs all of the screen's pixels. */}
        <div
          class="picture"
          ref={mount}
          style={frame.fillsScreen ? { ...px(frame), scale: String(scale) } : px(shown)}
        />
        {!isTouchOn.value && (
          <div class="select-layer" onPointerDown={(event) => session.selectOrder(player.mediumAt(event)?.order)} />
        )}
        <Outlines size={shown} />
        <BlankScreenNote />
      </div>
      <Notice />
    </div>
  );
}

function Outlines({ size }: { size: Size }) {
  const { player, showsOutlines, selected, settings } = useSession();
  const medium = selected.value?.element;
  const areas = showsOutlines.value || medium?.type === 'media' ? player.areas.value : undefined;
  if (!areas) return null;

  const viewport = new Viewport(areas.root.box, size, settings.view);
  const styleOf = (box: Rect) => {
    const { x, y, width, height } = viewport.rectOf(box);
    return { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` };
  };
  const within = ({ children }: ResolvedRegion): ResolvedRegion[] =>
    children.flatMap((child) => [child, ...within(child)]);
  // Regions in one place share an outline.
  const names = new Map<string, { box: Rect; names: string[] }>();
  for (const { box, region } of showsOutlines.value ? within(areas.root) : []) {
    const [place, name] = [JSON.stringify(box), region.id ?? region.regionName];
    if (name) names.set(place, { box, names: [...(names.get(place)?.names ?? []), name] });
  }
  const own = medium?.type === 'media' && traitsOf(medium).isVisual ? areas.of(medium) : [];
  return (
    <div class="outlines">
      {[...names.values()].map(({ box, names }) => (
        <div key={names[0]} class="outline" style={styleOf(box)}>
          <span>{names.join(', ')}</span>
        </div>
      ))}
      {own.map(({ box, region }) => (
        <div key={region} class="outline selected" style={styleOf(box)} />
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

function Notice() {
  const { loader, notice } = useSession();
  const error = loader.saved.value?.diagnostics.find(({ severity }) => severity === 'error');
  const meanwhile = loader.playable.value ? ' This is the last version that played.' : '';
  const loadError = loader.loadError.value ?? (error && `Line ${error.line}: ${error.message}${meanwhile}`);
  const linkedUrl = loader.linkedUrl.value;
  const goBack = () => {
    loader.linkedUrl.value = undefined;
  };
  return (
    <div class="notices" role="status">
      {loadError && (
        <p class="error">
          <Icon name="warning" /> {loadError}
        </p>
      )}
      {notice.value && <p>{notice.value}</p>}
      {linkedUrl && (
        <p>
          A link has led to {linkedUrl.replace(/.*\//, '')}
          <Button label="Back to the main playlist" class="framed" onPress={goBack}>
            Back
          </Button>
        </p>
      )}
    </div>
  );
}

function PlaylistControls() {
  const session = useSession();
  const { loader, player, screenClock, screen } = session;
  const controls = useComputed(() => (loader.playable.value ? controlsOf(loader.playable.value.document) : [])).value;
  const tests = loader.playable.value?.document.customTests ?? [];
  const inputCount = screenClock.inputs.value.length;
  if (controls.length + tests.length + inputCount === 0) return null;

  function press({ kind, label, inputs }: Control): void {
    const heard = inputs.map((input) => player.input(input));
    if (!heard.includes(true)) session.showNotice(`Nothing listens for the ${kind} ${label} at this time.`);
  }
  const setTest = (id: string, state: boolean) => {
    screen.tests.value = { ...screen.tests.value, [id]: state };
  };
  const forget = () => {
    screenClock.inputs.value = [];
  };
  return (
    <div class="bar inputs">
      {controls.map((control) => (
        <Button
          key={control}
          label={`${control.kind === 'key' ? 'Key' : 'Trigger'} ${control.label}`}
          class="framed"
          onPress={() => press(control)}
        >
          {control.kind === 'key' ? <kbd>{control.label}</kbd> : <Icon name="bolt" />}
          {control.kind === 'key' ? control.purpose : control.label}
        </Button>
      ))}
      {tests.map(({ id, title, state }) => (
        <Button key={id} label={`Test ${id}`} class="framed" isOn={state} onPress={() => setTest(id, !state)}>
          {title ?? id}
        </Button>
      ))}
      {inputCount > 0 && (
        <Button label="Clear the inputs" icon="close" class="push" onPress={forget}>
          Clear {inputCount}
        </Button>
      )}
    </div>
  );
}
