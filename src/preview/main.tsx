// The entry point of the page that `placard preview` serves. Screens never load it, and it stores nothing.

import '@fontsource-variable/inter/wght.css';
import './style/base.css';
import './style/viewer.css';
import './style/panels.css';
import './style/time.css';
import './style/narrow.css';
import { render } from 'preact';
import { systemClock } from '../shared/clock.ts';
import { createPageLog } from '../shared/log.ts';
import { Session } from './session.ts';
import { fetchSettings } from './settings.ts';
import { App } from './ui/app.tsx';

const log = createPageLog('warn');
const session = new Session(await fetchSettings(log), systemClock, log);
render(<App session={session} />, document.body);
