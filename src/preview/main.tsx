// The page of `placard preview`. It is no part of what a screen is given, and it stores nothing.

import '@fontsource-variable/inter/wght.css';
import './style/base.css';
import './style/viewer.css';
import './style/panels.css';
import './style/time.css';
import { render } from 'preact';
import { Session } from './session.ts';
import { fetchSettings } from './settings.ts';
import { App } from './ui/app.tsx';

render(<App session={new Session(await fetchSettings())} />, document.body);
