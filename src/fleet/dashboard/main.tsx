import { render } from 'preact';
import { useState } from 'preact/hooks';
import type { FleetView } from '../protocol/views.ts';
import { isSignedIn, post, urlOf, usePolled } from './api.ts';
import { Dispatches } from './dispatches.tsx';
import { Enrol } from './enrol.tsx';
import { Brand, Problem } from './parts.tsx';
import { hrefOf, place } from './place.ts';
import { Plays } from './plays.tsx';
import { ScreenPanel } from './screen-panel.tsx';
import { Screens } from './screens.tsx';
import { SignIn } from './sign-in.tsx';
import { countOf } from './words.ts';
import './style.css';

const TABS = { screens: 'Screens', plays: 'Plays', commands: 'Commands' };

function Desk() {
  const { value: fleet, error } = usePolled<FleetView>(urlOf('fleet'));
  const [isEnrolling, setEnrolling] = useState(false);
  const { tab, screen } = place.value;
  if (!fleet) return <Problem text={error} />;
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
          <Problem key={text} text={text} />
        ))}
        {tab === 'screens' && <Screens fleet={fleet} onEnrol={enrol} />}
        {tab === 'plays' && <Plays />}
        {tab === 'commands' && <Dispatches fleet={fleet} />}
      </main>
      <footer>
        Dropped since the collector started: {countOf(malformed)} malformed, {countOf(oversized)} oversized
        {fleet.isEmbedded && `, ${countOf(refused)} refused`}
      </footer>
      {screen && <ScreenPanel key={screen} name={screen} fleet={fleet} />}
      {isEnrolling && <Enrol isEmbedded={fleet.isEmbedded} onClose={() => setEnrolling(false)} />}
    </>
  );
}

function Page() {
  return isSignedIn.value === false ? <SignIn /> : <Desk />;
}

render(<Page />, document.body);
