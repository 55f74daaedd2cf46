// Simulating a week can take seconds of unbroken work, so this worker does it off the page's thread.

import { analyseWeek } from './week-analysis.ts';
import type { WeekRequest } from './week-request.ts';

addEventListener('message', async ({ data }: MessageEvent<WeekRequest>) => {
  try {
    postMessage(await analyseWeek(data));
  } catch (error) {
    // A rejected promise would not reach the page's `onerror`.
    reportError(error);
  }
});
