// The view from the stars, throws and nudges, routes around the large body, and the lecture hall, against the command line.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import jsQR from 'jsqr';
import { goTo, host, launch, linkOf, saved, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

const native = (words) =>
  execFileSync(process.env.HETEROCLINIC, `${words} --expansions pkg/expansions`.split(' '), {
    maxBuffer: 1e8,
    stdio: 'pipe',
  }).toString();

/** Moves the time slider, and gives the craft's x and y from the small body as the xy view shows them, in local units. */
async function craftAt(page, share) {
  await page.locator('#time').fill(String(share));
  await settled(page);
  const [x, y, bodyX, bodyY, scale] = (await page.getAttribute('#scene', 'data-craft')).split(' ').map(Number);
  return [(x - bodyX) / scale, (bodyY - y) / scale];
}

/** The classical Runge–Kutta method on the planar problem in the `paper` frame, until `isOver`. A state is x, y, vx, vy. */
function fly(mu, state, isOver) {
  const rate = ([x, y, vx, vy]) => {
    const [large, small] = [(1 - mu) / Math.hypot(x - mu, y) ** 3, mu / Math.hypot(x - mu + 1, y) ** 3];
    return [vx, vy, x + 2 * vy - large * (x - mu) - small * (x - mu + 1), y - 2 * vx - (large + small) * y];
  };
  const moved = (slope, time) => state.map((value, index) => value + slope[index] * time);
  const STEP = 2e-4;
  for (let time = 0; !isOver(state, time); time += STEP) {
    const k1 = rate(state);
    const k2 = rate(moved(k1, STEP / 2));
    const k3 = rate(moved(k2, STEP / 2));
    const k4 = rate(moved(k3, STEP));
    state = moved(
      k1.map((value, index) => value + 2 * k2[index] + 2 * k3[index] + k4[index]),
      STEP / 6,
    );
  }
  return state;
}

test('from the stars the craft is where an OEM file has it, and it circles before it leaves', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.575&select=planar&camera=xy&view=ends`);
  await settled(page);
  const {
    states,
    length_unit_km: km,
    mass_ratio: mu,
  } = JSON.parse(native('trajectory --energy -1.575 --select planar --format json'));
  const turning = await craftAt(page, 1);
  assert.ok(Math.hypot(turning[0] - (states.at(-1)[1] - mu + 1), turning[1] - states.at(-1)[2]) < 1e-4, `${turning}`);

  await page.locator('#stars input').fill('1');
  const inertial = native('trajectory --energy -1.575 --select planar --format oem')
    .trim()
    .split('\n')
    .at(-1)
    .split(' ');
  const [x, y] = await craftAt(page, 1);
  // The file's x axis points from the Earth to the Moon, and the page's the other way.
  assert.ok(Math.hypot(x + inertial[1] / km, y + inertial[2] / km) < 1e-4, `${[x, y]} and ${inertial}`);
  await page.waitForFunction(() => location.hash.includes('stars=1'));

  await page.locator('#stars input').press('Home');
  const [past] = await craftAt(page, -0.5);
  assert.ok(past < -0.1 && (await page.textContent('#clock')) === 'still circling');
  const [future] = await craftAt(page, 1.5);
  assert.ok(future > 0.1 && (await page.textContent('#clock')) === 'has arrived');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a drag or the keys throw a craft, and a nudge either way parts a route’s fates', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.575&select=planar&camera=xy&view=throw`);
  await settled(page);
  const {
    connection,
    mass_ratio: mu,
    energy,
    length_unit_km: km,
    time_unit_s: seconds,
  } = JSON.parse(native('trajectory --energy -1.575 --select planar --polish --format json'));
  const fates = [];
  for (const nudge of [3, -3]) {
    await page.locator('#nudge input').fill(String(nudge));
    const [x, y, , px, py] = connection.last_crossing;
    const factor = 1 + (nudge * 1e-6 * seconds) / km / Math.hypot(px + y, py - x);
    const [end] = fly(mu, [x, y, (px + y) * factor, (py - x) * factor], ([x]) => x < mu - 1 - 1e-3 || x > mu - 0.7);
    fates.push(end > mu - 1 ? 'passes through L1' : 'turns back from L1');
    await says(page, '#nudge-note', fates.at(-1));
  }
  assert.notEqual(...fates);

  const box = await page.locator('#scene').boundingBox();
  const [middleX, middleY] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(middleX + 100, middleY + 50);
  await page.mouse.down();
  await page.mouse.move(middleX + 160, middleY - 10, { steps: 3 });
  await page.mouse.up();
  await page.waitForFunction(() => /throw=[^&]*_45(&|$)/.test(location.hash));
  await page.getByLabel('Direction').press('ArrowRight');
  await page.waitForFunction(() => /throw=[^&]*_45.1(&|$)/.test(location.hash));
  assert.deepEqual([linkOf(page).get('nudge'), linkOf(page).get('camera')], [null, 'xy']);

  // One that leaves by L1, so that the clock has its whole time.
  await goTo(page, 'energy=-1.575&camera=xy&view=throw&throw=0.13_0_20');
  await says(page, '#throw-note', 'passes through L1');
  const [x, direction] = [mu - 1 + 0.13, (20 * Math.PI) / 180];
  const speed = Math.sqrt(2 * energy + x * x + (2 * (1 - mu)) / (mu - x) + (2 * mu) / 0.13);
  const ours = await craftAt(page, 0.5);
  const days = Number((await page.textContent('#clock')).split(' ')[0]);
  const start = [x, 0, speed * Math.cos(direction), speed * Math.sin(direction)];
  const [endX, endY] = fly(mu, start, (_, time) => (time * seconds) / 86_400 >= days);
  // The clock is rounded to a tenth of a day.
  assert.ok(Math.hypot(endX - mu + 1 - ours[0], endY - ours[1]) < 4e-3, `${ours} and ${[endX - mu + 1, endY]}`);
  await goTo(page, 'energy=-1.575&view=throw&throw=0_0.2_0');
  await says(page, '#throw-note', 'cannot be there');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('routes around the Earth are listed by resonance, and Oterma’s journey is the command line’s', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.575&count=40&view=around`);
  await settled(page);
  await page.getByRole('button', { name: 'Inside' }).click();
  await page.locator('#resonances').getByText('2:1').click();
  await page.waitForSelector('#resonances [aria-pressed=true]:text("2:1")');
  await says(page, '#end-orbits', 'Between: 2:1 resonance');
  const [piece] = JSON.parse(native('connections --energy -1.575 --via interior --count 40 --format json')).pieces;
  assert.equal(
    await page.textContent('#around tbody td'),
    piece.semimajor_axis.map((size) => size.toFixed(3)).join('–'),
  );
  // Both bodies are in sight.
  assert.ok(Number((await page.getAttribute('#scene', 'data-craft')).split(' ')[4]) < 300);

  await goTo(page, 'method=fates&count=20');
  await page.selectOption('#presets', { label: 'Comet Oterma' });
  await says(page, '#story', /2:3 resonance.*3:2 resonance/);
  assert.ok(await page.isVisible('#oterma'));
  const ours = JSON.parse(await saved(page, '#save-route'));
  const theirs = JSON.parse(
    native('journey --system sun-jupiter --energy -1.514523605 --exterior 2:3 --interior 3:2 --format json'),
  );
  assert.ok(Math.abs(ours.min_distance - theirs.min_distance) < 1e-6 && ours.defect < 1e-10);
  await page.fill('#journey-choice [name=interior]', '2:3');
  await page.keyboard.press('Tab');
  await says(page, '#journey-note[role=alert]', 'cannot be interior');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('the QR code is the link, the presenter’s type and picture are large, and the flight is saved as a video', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.575&count=40&view=files`);
  await settled(page);
  assert.equal(await page.title(), 'Routes past the Moon that cost no fuel, at C = 3.15');
  const preview = await page.request.get(
    new URL(await page.getAttribute('[property="og:image"]', 'content'), site.url).href,
  );
  assert.equal((await preview.body()).subarray(1, 4).toString(), 'PNG');

  const typeSize = () => page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
  const scale = async () => Number((await page.getAttribute('#scene', 'data-craft')).split(' ')[4]);
  const [usual, usualScale] = [await typeSize(), await scale()];
  await page.keyboard.press('p');
  await settled(page);
  assert.ok((await typeSize()) > 1.2 * usual && (await scale()) > 1.1 * usualScale);
  await page.click('#show-qr');
  const [size, pixels] = await page
    .locator('#qr canvas')
    .evaluate((canvas) => [
      canvas.width,
      [...canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.width).data],
    ]);
  assert.equal(jsQR(Uint8ClampedArray.from(pixels), size, size).data, `${site.url}#energy=-1.575&count=40`);

  await page.keyboard.press('Escape');
  assert.deepEqual([await page.isVisible('#qr'), await page.isVisible('#hall')], [false, true]);

  const recording = saved(page, '#save-video');
  await page.waitForFunction(
    () =>
      document.querySelector('#time').valueAsNumber > -0.5 && document.querySelector('#play').textContent === 'Pause',
  );
  await page.getByRole('button', { name: 'Stop and save' }).click();
  const [width, frames] = await page.evaluate(
    async (bytes) => {
      const video = Object.assign(document.createElement('video'), {
        muted: true,
        src: URL.createObjectURL(new Blob([Uint8Array.from(bytes)])),
      });
      await video.play();
      await new Promise((resolve) => video.addEventListener('ended', resolve));
      return [video.videoWidth, video.getVideoPlaybackQuality().totalVideoFrames];
    },
    [...(await recording)],
  );
  assert.ok(width > 500 && frames >= 2, `${width} pixels, ${frames} frames`);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a set with more crossings is shown as it comes, says where it ends, and gives one piece alone', async () => {
  const page = await visit(browser, `${site.url}#jacobi=3.15&count=40&view=settings`);
  await settled(page);
  await page.evaluate(() => {
    const line = document.querySelector('#status-text');
    globalThis.lines = [];
    new MutationObserver(() => globalThis.lines.push(line.textContent)).observe(line, { childList: true });
  });
  const enter = async (name, text) => {
    await page.fill(`#settings [name=${name}]`, text);
    await page.press(`#settings [name=${name}]`, 'Enter');
  };
  await enter('crossings', '3');
  await says(page, '#status-text', /3 crossings.*passes too close or takes longer than 46\.\d+ days\.$/);
  assert.ok((await page.evaluate(() => globalThis.lines)).some((line) => line.includes('The quickest routes so far')));
  await enter('piece', '2');
  await says(page, '#status-text', 'They cover piece 2 of the set.');
  await enter('piece', '');
  await enter('longest-flight', '26.5');
  await says(page, '#status-text', /takes longer than 26\.50* days\.$/);
  await enter('longest-flight', '20');
  await says(page, '#status-text', 'the quickest takes 25.');
});
