// The entry point of the fleet's dashboard.

import { render } from 'preact';
import { useState } from 'preact/hooks';
import { systemClock } from '../../shared/clock.ts';
import type { FleetView } from '../protocol/views.ts';
import { isSignedIn, post, urlOf, usePolled } from './api.ts';
import { ClockContext } from './clock-context.ts';
import { Brand, ErrorMessage } from './components.tsx';
import { Enrol } from './enrol.tsx';
import { formatCount } from './format.ts';
import { Plays } from './plays.tsx';
import { ScreenPanel } from './screen-panel.tsx';
import { Screens } from './screens.tsx';
import { SentCommands } from './sent-commands.tsx';
import { SignIn } from './sign-in.tsx';
import { hrefOf, viewState } from './view-state.ts';
import './style.css';

const TABS = { screens: 'Screens', plays: 'Plays', commands: 'Commands' };

function Dashboard() {
  const { value: fleet, error } = usePolled<FleetView>(urlOf('fleet'));
  const [isEnrolling, setEnrolling] = useState(false);
  const { tab, screen } = viewState.value;
  if (!fleet) return <ErrorMessage text={error} />;
  const { malformed, oversized, refused } = fleet.dropped;
  const enrol = () => setEnrolling(true);

  return (
    <>
      <header>
        <Brand />
        <nav>
          {Object.entries(TABS).map(([name, label]) => (
            <a key={name} href={hrefOf({ tab: name, screen: '' })} aria-current={name === tab ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <button type="button" onClick={enrol}>
          Enrol screens
        </button>
        <button type="button" class="quiet" onClick={() => post('sign-out').catch(() => {})}>
          Sign out
        </button>
      </header>
      <main>
        {[error, ...fleet.troubles].map((text) => (
          <ErrorMessage key={text} text={text} />
        ))}
        {tab === 'screens' && <Screens fleet={fleet} onEnrol={enrol} />}
        {tab === 'plays' && <Plays />}
        {tab === 'commands' && <SentCommands fleet={fleet} />}
      </main>
      <footer>
        Dropped since the collector started: {formatCount(malformed)} malformed, {formatCount(oversized)} oversized
        {fleet.isEmbedded && `, ${formatCount(refused)} refused`}
      </footer>
      {screen && <ScreenPanel key={screen} name={screen} fleet={fleet} />}
      {isEnrolling && <Enrol isEmbedded={fleet.isEmbedded} onClose={() => setEnrolling(false)} />}
    </>
  );
}

function Page() {
  return isSignedIn.value === false ? <SignIn /> : <Dashboard />;
}

render(
  <ClockContext.Provider value={systemClock}>
    <Page />
  </ClockContext.Provider>,
  document.body,
);
