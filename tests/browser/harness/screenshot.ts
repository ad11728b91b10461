// Photographs pages of the playground: node tests/browser/harness/screenshot.ts [--theme light] [--width 700] OUTPUT.png PATH
import { parseArgs } from 'node:util';
import { launchChromium } from '../../../scripts/chromium.ts';
import { startTestPlayground } from './playground.ts';
import { Tab } from './tab.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    theme: { type: 'string', default: 'dark' },
    width: { type: 'string', default: '1400' },
    height: { type: 'string', default: '1000' },
  },
});
const [output, path] = positionals;

const playground = await startTestPlayground();
const browser = await launchChromium();
try {
  const size = { width: Number(values.width), height: Number(values.height) };
  const tab = await Tab.open(browser, playground.url + path, {
    ...size,
    theme: values.theme === 'light' ? 'light' : 'dark',
  });
  await tab.page.waitForLoadState('networkidle');
  await tab.page.waitForTimeout(5000);
  await tab.page.screenshot({ path: output });
  tab.problems.forEach((problem) => console.error(problem));
} finally {
  await browser.close();
  await playground.close();
}
