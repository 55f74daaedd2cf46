import { PNG } from 'pngjs';

export const screenshotOf = async (page, options) => PNG.sync.read(await page.screenshot(options));
