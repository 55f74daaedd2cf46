// The picture, the screen around it, and the playlist's own buttons.

import { useComputed } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { type Control, controlsOf } from '../../analysis/controls.ts';
import { Viewport } from '../../render/viewport.ts';
import type { Area } from '../../scene/regions.ts';
import type { Rect, Size } from '../../scene/types.ts';
import { traitsOf } from '../../shared/media-kinds.ts';
import { SCREEN_SIZES } from '../screen.ts';
import { CommandButton } from './command-button.tsx';
import { useSession } from './context.ts';
import { Button, Icon } from './controls.tsx';
import { useSize } from './size.ts';

export function Viewer() {
  const { desk, screen, monitor, showsOutlines, takesTouches } = useSession();
  const frame = screen.frameFor(desk.edition.value?.document.layout);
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
        <CommandButton name="touch" icon="touch" isOn={takesTouches.value}>
          Touch
        </CommandButton>
        <CommandButton name="mute" icon={monitor.isMuted.value ? 'muted' : 'sound'} isOn={monitor.isMuted.value} />
      </div>
      <Picture frame={frame} />
      <PlaylistControls />
    </>
  );
}

function Picture({ frame }: { frame: Size & { isElastic: boolean } }) {
  const session = useSession();
  const { monitor, takesTouches } = session;
  const room = useRef<HTMLDivElement>(null);
  const mount = useRef<HTMLDivElement>(null);
  useEffect(() => mount.current?.append(monitor.element), []);

  const { width, height } = useSize(room).value;
  const scale = Math.min(width / frame.width, height / frame.height);
  const shown = { width: Math.floor(frame.width * scale), height: Math.floor(frame.height * scale) };
  const px = (size: Size) => ({ width: `${size.width}px`, height: `${size.height}px` });
  return (
    <div class="room" ref={room}>
      <div class="screen" style={px(shown)}>
        {/* Only a layout that takes its size from the screen needs all of the screen's pixels. */}
        <div class="mount" ref={mount} style={frame.isElastic ? { ...px(frame), scale: String(scale) } : px(shown)} />
        {!takesTouches.value && (
          <div class="glass" onPointerDown={(event) => session.selectOrder(monitor.mediumAt(event)?.order)} />
        )}
        <Outlines size={shown} />
        <Curtain />
      </div>
      <Notice />
    </div>
  );
}

function Outlines({ size }: { size: Size }) {
  const { monitor, showsOutlines, selected, settings } = useSession();
  const medium = selected.value?.element;
  const areas = showsOutlines.value || medium?.type === 'media' ? monitor.areas.value : undefined;
  if (!areas) return null;

  const viewport = new Viewport(areas.root.box, size, settings.view);
  const styleOf = (box: Rect) => {
    const { x, y, width, height } = viewport.rectOf(box);
    return { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` };
  };
  const within = ({ children }: Area): Area[] => children.flatMap((child) => [child, ...within(child)]);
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
function Curtain() {
  const { monitor, desk } = useSession();
  const hasPicture = useComputed(() => monitor.instant.value !== undefined).value;
  if (hasPicture) return monitor.isInGap.value ? <p class="curtain">Nothing plays at this time</p> : null;
  const progress = desk.progress.value;
  const isStuck = desk.trouble.value || (desk.draft.value && !desk.draft.value.document);
  const loading = progress ? `Loading file ${progress.doneFiles} of ${progress.totalFiles}` : 'Loading';
  return <p class="curtain">{isStuck ? 'There is nothing to play yet' : loading}</p>;
}

function Notice() {
  const { desk, notice } = useSession();
  const error = desk.draft.value?.diagnostics.find(({ severity }) => severity === 'error');
  const meanwhile = desk.edition.value ? ' This is the last version that played.' : '';
  const trouble = desk.trouble.value ?? (error && `Line ${error.line}: ${error.message}${meanwhile}`);
  const linkedUrl = desk.linkedUrl.value;
  const goBack = () => {
    desk.linkedUrl.value = undefined;
  };
  return (
    <div class="notices" role="status">
      {trouble && (
        <p class="error">
          <Icon name="warning" /> {trouble}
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
  const { desk, monitor, transport, screen } = session;
  const controls = useComputed(() => (desk.edition.value ? controlsOf(desk.edition.value.document) : [])).value;
  const tests = desk.edition.value?.document.customTests ?? [];
  const inputCount = transport.inputs.value.length;
  if (controls.length + tests.length + inputCount === 0) return null;

  function press({ kind, label, inputs }: Control): void {
    const heard = inputs.map((input) => monitor.input(input));
    if (!heard.includes(true)) session.tell(`Nothing listens for the ${kind} ${label} at this time.`);
  }
  const setTest = (id: string, state: boolean) => {
    screen.tests.value = { ...screen.tests.value, [id]: state };
  };
  const forget = () => {
    transport.inputs.value = [];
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
