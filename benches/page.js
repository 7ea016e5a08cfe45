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
  await page.evaluate(watchScripts);

  const waits = ENERGIES.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, energy] of ENERGIES.entries()) {
      await page.waitForTimeout(500);
      waits[index].push(await page.evaluate(timeChange, energy));
    }
  }
  await page.evaluate(timeChange, -1.56);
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

/** Runs in the page. */
function watchScripts() {
  window.longest = 0;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries().flatMap(({ scripts }) => scripts))
      window.longest = Math.max(window.longest, duration);
  }).observe({ type: 'long-animation-frame' });
}

/**
 * From each energy, ten seconds after loading: the pictures of a drag against the frames of playing, and the seconds from letting go
 * until the checked set is drawn. Then the memory after dragging to and fro for so many seconds.
 */
export async function measureDrags(browser, energies, secondsOfDragging) {
  const site = await host();
  const drags = [];
  let bytes;
  for (const energy of energies) {
    const page = await visit(browser, `${site.url}#energy=${energy}`);
    await settled(page);
    await page.waitForTimeout(10_000);
    await page.evaluate(watchScripts);
    const drag = await page.evaluate(timeDrag);
    await settled(page);
    const longest = await page.evaluate(() => window.longest);
    drags.push({ energy, ...drag, longest });
    if (energy === energies.at(-1)) {
      await page.evaluate(dragToAndFro, secondsOfDragging);
      bytes = await page
        .workers()[0]
        .evaluate(async () => (await (await import('./threads/heteroclinic.js')).default()).memory.buffer.byteLength);
    }
    await page.context().close();
  }
  site.close();
  return { drags, bytes };
}

/** Runs in the page. */
async function timeDrag() {
  const SECONDS = 4;
  const [slider, scene, play] = ['#slider', '#scene', '#play'].map((id) => document.querySelector(id));
  /** Calls `move` before each frame, and counts the thirtieths of a second in which `isNew` held. */
  async function count(move, isNew) {
    const [start, slots] = [performance.now(), new Set()];
    for (let seconds = 0; seconds < SECONDS; seconds = (performance.now() - start) / 1000) {
      move(seconds / SECONDS);
      await new Promise(requestAnimationFrame);
      if (isNew()) slots.add(Math.floor(30 * seconds));
    }
    return slots.size;
  }
  play.click();
  const frames = await count(
    () => {},
    () => true,
  );
  play.click();

  const from = slider.valueAsNumber;
  let last = document.body.dataset.drawnEnergy;
  const pictures = await count(
    (share) => {
      slider.valueAsNumber = from + 0.08 * share;
      slider.dispatchEvent(new Event('input'));
    },
    () => last !== (last = document.body.dataset.drawnEnergy),
  );
  const start = performance.now();
  slider.dispatchEvent(new Event('change'));
  while (!scene.dataset.drawn) await new Promise(requestAnimationFrame);
  return { frames, pictures, checked: (performance.now() - start) / 1000 };
}

/** Runs in the page. It sweeps the whole slider every twenty seconds, and lets go for one in every five. */
async function dragToAndFro(seconds) {
  const [slider, start] = [document.querySelector('#slider'), performance.now()];
  for (let time = 0; time < seconds; time = (performance.now() - start) / 1000) {
    if (time % 5 < 4) {
      slider.valueAsNumber = 0.55 + 0.44 * Math.cos((Math.PI * time) / 20.7);
      slider.dispatchEvent(new Event('input'));
    }
    await new Promise(requestAnimationFrame);
  }
}

/** For each energy, the seconds until its set is drawn, and until both portraits are. */
export async function measurePortraits(browser, energies) {
  const site = await host();
  const page = await visit(browser, `${site.url}#energy=-1.58&view=ends`);
  await settled(page);
  const times = [];
  for (const energy of energies) times.push(await page.evaluate(timePortraits, energy));
  await page.context().close();
  site.close();
  return times;
}

/** Runs in the page. */
async function timePortraits(energy) {
  const [start, post, times] = [performance.now(), Worker.prototype.postMessage, {}];
  await new Promise((resolve) => {
    Worker.prototype.postMessage = function (message) {
      const onReply = ({ data }) => {
        if (data.news) return;
        this.removeEventListener('message', onReply);
        times[message.call] = (performance.now() - start) / 1000;
        if (times.connections && message.call === 'ends') resolve();
      };
      if (['connections', 'ends'].includes(message.call)) this.addEventListener('message', onReply);
      post.call(this, message);
    };
    location.hash = `energy=${energy}&view=ends`;
  });
  Worker.prototype.postMessage = post;
  return times;
}

/** On a page that has loaded, the seconds from a link to transfers until the first are listed. */
export async function measureFirstTransfers(browser, keys) {
  const site = await host();
  const page = await visit(browser, `${site.url}#view=orbit`);
  await settled(page);
  const seconds = await page.evaluate(timeFirstTransfers, `view=transfer&${keys}`);
  await page.context().close();
  site.close();
  return seconds;
}

/** Runs in the page. */
function timeFirstTransfers(hash) {
  return new Promise((resolve) => {
    const start = performance.now();
    const rows = document.querySelector('#transfer-rows tbody');
    const onChange = () => rows.children.length > 0 && resolve((performance.now() - start) / 1000);
    new MutationObserver(onChange).observe(rows, { childList: true });
    location.hash = hash;
  });
}

/** The seconds from a route's flight in the real sky until each day of its month has been tried. */
export async function measureMonth(browser, keys) {
  const site = await host();
  const page = await visit(browser, `${site.url}#${keys}&view=sky&model=ephemeris&epoch=2030-01-01`);
  await page.locator('#sky-note').filter({ hasText: 'It leaves' }).waitFor();
  const start = performance.now();
  await page.waitForFunction(() => /km\./.test(document.querySelector('#month-title').textContent));
  const seconds = (performance.now() - start) / 1000;
  await page.context().close();
  site.close();
  return seconds;
}
