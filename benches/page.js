// What a visitor waits for on the built site.

import { host, settled, visit } from '../tests/browser/support.js';

const ENERGIES = [-1.58606, -1.5855, -1.585, -1.5845, -1.5844, -1.5843, -1.5755, -1.575, -1.574];
const ROUNDS = 3;

/**
 * The bytes sent before the first connections are drawn; for each of the paper's energies, the seconds until 500
 * connections are drawn and until all is ready, in each round; and the longest script on the main thread meanwhile.
 */
export async function measurePage(browser) {
  const site = await host();
  let beforeFirst;
  // The site asks for its expansions only after handing over its first picture.
  site.alter = (name, bytes) => {
    if (name.endsWith('.hcx')) beforeFirst ??= site.sent;
    return bytes;
  };
  const page = await visit(browser, `${site.url}#energy=-1.58`);
  await settled(page);
  await page.getByText('3 crossings', { exact: true }).waitFor();
  await page.evaluate(() => {
    window.longest = 0;
    new PerformanceObserver((list) => {
      for (const { duration } of list.getEntries().flatMap(({ scripts }) => scripts))
        window.longest = Math.max(window.longest, duration);
    }).observe({ type: 'long-animation-frame' });
  });

  const waits = ENERGIES.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, energy] of ENERGIES.entries()) {
      await page.waitForTimeout(500);
      waits[index].push(await page.evaluate(timeChange, energy));
    }
  }
  const longest = await page.evaluate(() => window.longest);
  await page.context().close();
  site.close();
  return { beforeFirst, waits, longest };
}

/** Runs in the page. */
function timeChange(energy) {
  return new Promise((resolve) => {
    const [start, times] = [performance.now(), {}];
    const observer = new MutationObserver(() => {
      const [shown, count] = document.querySelector('#scene').dataset.drawn.split(' ').map(Number);
      if (shown === energy && count >= 500) times.drawn ??= (performance.now() - start) / 1000;
      if (!times.drawn || document.body.dataset.status !== 'ready') return;
      observer.disconnect();
      resolve({ ...times, ready: (performance.now() - start) / 1000 });
    });
    observer.observe(document.body, { attributes: true, subtree: true });
    location.hash = `energy=${energy}`;
  });
}
