// The page computes what the command line does, and says so when it cannot.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { goTo, host, launch, linkOf, saved, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

function native(flags) {
  const all = `connections --format json --expansions pkg/expansions ${flags}`.split(' ');
  return JSON.parse(execFileSync(process.env.HETEROCLINIC, all, { maxBuffer: 1e8 }));
}

const distance = (a, b) => Math.hypot(...a.last_crossing.map((value, index) => value - b.last_crossing[index]));
const setOn = async (page) => JSON.parse(await saved(page, '#save-set'));
const alertOn = (page) => page.textContent('#problem [role=alert]');

test('both methods give the native results, on several threads', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585`);
  const body = await settled(page);
  assert.deepEqual([body.status, body.connections], ['ready', '1000']);
  assert.ok(Number(body.threads) >= 2);

  for (const method of ['surface', 'mesh']) {
    await goTo(page, `energy=-1.585&method=${method}&view=ends`);
    const [ours, theirs] = [await setOn(page), native(`--energy -1.585 --method ${method}`)];
    assert.deepEqual([ours.status, ours.crossings, ours.search], [theirs.status, 5, theirs.search]);
    assert.equal(ours.connections.length, theirs.connections.length);
    for (const connection of ours.connections) {
      assert.ok(connection.residual <= 1e-10);
      // The highest connection has a mirror image that is just as high, and rounding may pick either.
      const mirrored = {
        last_crossing: connection.last_crossing.map((value, index) => (index % 3 === 2 ? -value : value)),
      };
      assert.ok(
        theirs.connections.some((other) => Math.min(distance(connection, other), distance(mirrored, other)) < 1e-6),
      );
    }
    for (const pole of [0, 1]) assert.ok(distance(ours.connections[pole], theirs.connections[pole]) < 1e-10);
    if (method === 'mesh') {
      const [gap, heights] = [
        1e-3 * distance(...ours.connections),
        ours.connections.map(({ last_crossing }) => last_crossing[2]),
      ];
      const apart = ours.connections.filter((a, index) =>
        ours.connections.slice(0, index).every((b) => distance(a, b) > gap),
      );
      assert.ok(apart.length >= 170 && Math.min(Math.max(...heights), -Math.min(...heights)) >= 0.8 * 0.01334);
    }
  }

  await goTo(page, 'energy=-1.585&count=45390&view=ends');
  const { connections } = await setOn(page);
  assert.equal(
    new Set(connections.map(({ last_crossing }) => last_crossing.map((value) => value.toFixed(8)).join())).size,
    45_390,
  );
  assert.ok(connections.every(({ residual }) => residual <= 1e-10));
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('bad input is named, and the page stays usable', async () => {
  const page = await visit(browser, site.url);
  assert.equal((await settled(page)).status, 'ready');
  for (const [hash, cause] of [
    ['energy=-1.59', "below L2's own, -1.586080"],
    ['energy=NaN', '"NaN" is not a finite number'],
    ['energy=<img src=x onerror=alert(1)>', '"<img src=x onerror=alert(1)>" is not a finite number'],
    ['energy=3.17', 'looks like a Jacobi constant: type 3.17 as C instead'],
    ['energy=-1.585&crossings=4', 'Crossings 4 is even'],
    ['energy=-1.5', 'beyond the reach'],
    ['energy=-1.585&count=200001', '200,000'],
    [`energy=-1.585&x=${'y'.repeat(4000)}`, 'at most 4,000'],
  ]) {
    const body = await goTo(page, hash);
    assert.deepEqual([body.status, body.connections], ['error', '0']);
    assert.ok((await alertOn(page)).includes(cause), await alertOn(page));
  }
  assert.equal(await page.locator('img[src=x]').count(), 0);

  assert.equal((await goTo(page, 'energy=-1.5765&crossings=1')).status, 'ready');
  assert.match(await page.textContent('#notice'), /No connections with 1 crossing/);
  assert.equal(await page.isVisible('[role=alert]'), false);

  assert.equal((await goTo(page, ' ENERGY = −1,585 &Color=Time of Flight&camera=up&<b>size=3')).connections, '1000');
  assert.deepEqual([await page.inputValue('#jacobi'), await page.inputValue('#color')], ['3.17', 'time-of-flight']);
  assert.match(await alertOn(page), /camera "up" was ignored/);
  assert.match(await page.textContent('#notice'), /unknown key "<b>size"/);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

for (const [fault, damage, cause] of [
  ['forbidden', () => 403, 'does not serve their file: HTTP 403'],
  ['replaced by a web page', () => Buffer.from('<!doctype html><title>Sign in</title>'), 'sends a web page'],
  ['cut off', (bytes) => bytes.subarray(0, 1e5), 'cut off: it ends after order'],
  ['altered', (bytes) => bytes.map((byte, index) => (index === 1e5 ? byte ^ 1 : byte)), 'altered: the checksum'],
]) {
  test(`an expansion file that is ${fault} is computed instead, with a notice`, async (context) => {
    const damaged = await host({ alter: (name, bytes) => (name.endsWith('L1.hcx') ? damage(bytes) : bytes) });
    context.after(damaged.close);
    const page = await visit(browser, `${damaged.url}#energy=-1.585&order=20&count=20&view=ends`);
    assert.equal((await settled(page)).status, 'ready');
    const notice = await page.innerText('#notice');
    assert.ok(notice.includes('The series of L1 could not be loaded') && notice.includes(cause), notice);
    const [ours, theirs] = [await setOn(page), native('--energy -1.585 --order 20 --count 20')];
    assert.ok(distance(ours.connections[0], theirs.connections[0]) < 1e-10);
    await goTo(page, 'energy=-1.5844&order=20&count=20');
    assert.doesNotMatch(await page.textContent('#notice'), /could not be loaded/);
    await page.context().close();
  });
}

test('no run of changes passes Safari’s limit on the history, and a refusal is survived', async () => {
  const page = await visit(browser);
  await page.addInitScript(() => {
    Object.assign(window, { writes: [], isRefusing: false });
    for (const method of ['pushState', 'replaceState']) {
      const write = history[method].bind(history);
      history[method] = (...values) => {
        window.writes.push(performance.now());
        if (window.isRefusing) throw new DOMException('more than 100 times per 10 seconds', 'SecurityError');
        write(...values);
      };
    }
  });
  await page.goto(`${site.url}#energy=-1.585&order=12&count=20`);
  await settled(page);
  // A drag where every step is an error, and then clicks that each ask for an entry.
  const writes = await page.evaluate(async () => {
    const slider = document.querySelector('#slider');
    for (let move = 0; move < 120; move++) {
      slider.value = Number(slider.min) + 0.002 * (move % 5);
      slider.dispatchEvent(new Event('input'));
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    for (let click = 0; click < 121; click++) document.querySelector('nav [data-view=settings]').click();
    return window.writes;
  });
  assert.match(await alertOn(page), /below L\d's own/);
  // At this rate there are 95 in 30 seconds.
  assert.ok(writes.length <= 20 + (writes.at(-1) - writes[0] + 1) / 400, `${writes.length} writes`);
  await page.waitForURL(/view=settings/);

  const before = await page.evaluate(() => {
    window.isRefusing = true;
    return window.writes.length;
  });
  await page.click('nav [data-view=files]');
  await page.waitForFunction((before) => window.writes.length > before, before);
  assert.deepEqual([await page.isVisible('#files'), linkOf(page).get('view')], [true, 'settings']);
  await page.evaluate(() => (window.isRefusing = false));
  await page.waitForURL(/view=files/);
  await page.goBack();
  await page.waitForSelector('#settings');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a marked preview is drawn while the files are on their way', async (context) => {
  const slow = await host({ pace: (name) => (name.endsWith('.hcx') ? 60 : 0) });
  context.after(slow.close);
  const page = await visit(browser, `${slow.url}#energy=-1.585`);
  await page.waitForFunction(() =>
    /preview at order 2\d\. Loading/.test(document.querySelector('#status-text')?.textContent),
  );
  assert.ok(await page.$eval('#progress', (bar) => bar.value > 0 && bar.value < 1 && bar.checkVisibility()));
  assert.equal(await page.getAttribute('body', 'data-connections'), '500');
  assert.equal((await settled(page)).connections, '1000');
  await page.context().close();
});

test('a crashed worker gets a message and a retry', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585`);
  await settled(page);
  await page.getByText('3 crossings', { exact: true }).waitFor();
  await page.workers()[0].evaluate(() => addEventListener('message', () => reportError(new Error('a test broke it'))));
  assert.equal((await goTo(page, 'energy=-1.5844')).status, 'error');
  assert.match(await alertOn(page), /The computation stopped.*a test broke it/);
  await page.click('#retry');
  assert.equal((await settled(page)).connections, '1000');
  await page.context().close();
});

test('a worker that never starts is replaced', async (context) => {
  let workers = 0;
  const alter = (name, bytes) => {
    if (/service-worker/.test(name)) return undefined;
    return name.endsWith('/worker.js') && ++workers === 1 ? Buffer.from(';') : bytes;
  };
  const stalling = await host({ alter, caching: 'no-store' });
  context.after(stalling.close);
  const page = await visit(browser);
  await page.clock.install();
  await Promise.all([page.waitForEvent('worker'), page.goto(`${stalling.url}#energy=-1.585&count=20&embed=1`)]);
  await page.clock.fastForward(60_000);
  assert.equal((await settled(page)).connections, '20');
  assert.equal(workers, 2);
  await page.context().close();
});

test('200 quick moves of the slider end on the right answer, and memory does not grow', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.574&view=ends`);
  await settled(page);
  const memory = () =>
    page
      .workers()[0]
      .evaluate(async () => (await (await import('./threads/heteroclinic.js')).default()).memory.buffer.byteLength);
  async function drag() {
    await page.$eval('#slider', async (slider) => {
      for (let move = 0; move < 200; move++) {
        slider.value = 0.55 + 0.42 * Math.cos(move / 6.335);
        slider.dispatchEvent(new Event('input'));
        await new Promise((resolve) => setTimeout(resolve, 15));
      }
    });
    await settled(page);
    return memory();
  }
  const entries = await page.evaluate(() => history.length);
  const [first, second] = [await drag(), await drag()];
  assert.ok(second <= 1.1 * first && second <= 256 * 2 ** 20, `${first} bytes, then ${second}`);
  assert.ok((await page.evaluate(() => history.length)) - entries <= 6);

  const energy = new URLSearchParams(page.url().split('#')[1]).get('energy');
  const ours = await setOn(page);
  assert.equal(await page.getAttribute('#scene', 'data-drawn'), `${energy} ${ours.connections.length}`);
  assert.ok(distance(ours.connections[0], native(`--energy ${energy}`).connections[0]) < 1e-9);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('another system is expanded in the browser', async () => {
  const page = await visit(browser, `${site.url}#system=sun-jupiter&energy=-1.518023605&view=ends`);
  await settled(page);
  // From the reference values in tests/data.
  const pole = { last_crossing: [-0.9990463, -0.0248577628, 0, 0.2116709919, -1.0434665786, 0] };
  assert.ok(distance((await setOn(page)).connections[0], pole) < 1e-6);
  assert.match(await page.textContent('h1'), /past Jupiter/);
  await page.context().close();
});
