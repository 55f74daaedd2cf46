// Installs Chromium if there is none, and then those of the programs named as arguments that are missing.
// The npm scripts run this after the build, so that no test or benchmark has to install anything.

import { execSync } from 'node:child_process';
import { installedChromium } from '../test/browser/support/find-chromium.js';
import { findProgram, installFromDebian } from '../test/support/programs.js';

const needsChromium = () => !process.env.CHROME_PATH && !installedChromium();
const missing = process.argv.slice(2).filter((program) => !findProgram(program));

// Each program's package has its name, in lower case.
installFromDebian([...(needsChromium() ? ['chromium'] : []), ...missing.map((program) => program.toLowerCase())]);
if (needsChromium()) execSync('npx playwright-core install chromium --no-shell', { stdio: 'inherit' });
