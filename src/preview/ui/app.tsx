import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Session } from '../session.ts';
import { COMMANDS, onKeyDown } from './commands.ts';
import { SessionContext } from './context.ts';
import { Button, Tabs } from './controls.tsx';
import { drag } from './drag.ts';
import { Header } from './header.tsx';
import { Inspector } from './inspector.tsx';
import { PlaybackBar } from './playback-bar.tsx';
import { Sidebar } from './sidebar.tsx';
import { Source } from './source.tsx';
import { Timeline, TimelineTools } from './timeline.tsx';
import { Viewer } from './viewer.tsx';
import { Week, WeekTools } from './week.tsx';

/** The whole page. */
export function App({ session }: { session: Session }) {
  useEffect(() => document.addEventListener('keydown', (event) => onKeyDown(event, session)), []);
  return (
    <SessionContext.Provider value={session}>
      <Header />
      <Sidebar />
      <main class="panel centre">
        <Viewer />
        <PlaybackBar />
      </main>
      <aside class="panel details">
        <Inspector />
        <Source />
      </aside>
      <TimePanel session={session} />
      <Shortcuts />
    </SessionContext.Provider>
  );
}

function TimePanel({ session: { panel } }: { session: Session }) {
  const heightPx = useSignal(Math.max(220, Math.round(innerHeight * 0.32)));
  const isWeek = panel.value === 'week';
  const resize = ({ clientY }: PointerEvent) => {
    heightPx.value = Math.min(innerHeight - 320, Math.max(140, innerHeight - clientY));
  };
  return (
    <section class="panel time" style={{ height: `${heightPx.value}px` }}>
      <div class="splitter" onPointerDown={(event) => drag(event, resize)} />
      <div class="bar">
        <Tabs chosen={panel} tabs={{ timeline: 'Timeline', week: 'Week' }} />
        {isWeek ? <WeekTools /> : <TimelineTools />}
      </div>
      {isWeek ? <Week /> : <Timeline />}
    </section>
  );
}

function Shortcuts() {
  return (
    <dialog aria-label="Keyboard shortcuts" closedby="any">
      <div class="bar">
        <h2>Keyboard shortcuts</h2>
        <Button label="Close" icon="close" class="push" onPress={() => document.querySelector('dialog')?.close()} />
      </div>
      <dl>
        {Object.values(COMMANDS).map(({ label, keys }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              <kbd>{keys[0]}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </dialog>
  );
}
