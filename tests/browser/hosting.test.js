// The page works wherever it is opened.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { transformSync } from 'esbuild';
import { Linter } from 'eslint';
import puppeteer from 'puppeteer-core';
import { PATIENCE_MS, host, launch, settled, visit } from './support.js';

const browser = await launch();
after(() => browser.close());

const folder = readdirSync('dist').find((name) => name.startsWith('app-'));
const NEXT_FOLDER = 'app-0000ffff';
const WEB_PAGE = Buffer.from('<!doctype html><title>Not found</title>');

/** Waits until the service worker has kept a whole build. */
async function kept(page, build, address = './') {
  const isKept = async ([build, address]) => (await (await caches.match(address))?.text())?.includes(build) ?? false;
  for (let tries = 0; !(await page.evaluate(isKept, [build, address])); tries++) {
    assert.ok(tries < 300, `${build} was not kept`);
    await sleep(200);
  }
}

test('a host without special headers gets threads, and then works offline across an update', async (context) => {
  const site = await host({ isolated: false });
  context.after(site.close);
  const page = await visit(browser, `${site.url}#energy=-1.585`);
  assert.ok(Number((await settled(page)).threads) >= 2);
  await kept(page, folder);

  // A new build replaces the old one on the host.
  site.alter = (name, bytes) => {
    if (name.startsWith(NEXT_FOLDER)) return readFileSync(`dist/${name.replace(NEXT_FOLDER, folder)}`);
    return name.startsWith('app-') ? undefined : bytes && Buffer.from(bytes.toString().replaceAll(folder, NEXT_FOLDER));
  };
  await page.reload();
  await settled(page);
  await kept(page, NEXT_FOLDER);

  site.close();
  page.asked.length = 0;
  await page.reload();
  const body = await settled(page);
  assert.ok(body.connections === '1000' && Number(body.threads) >= 2);
  const strays = page.asked.filter(
    (url) => url.includes(folder) || !url.replace('blob:', '').startsWith(new URL(site.url).origin),
  );
  assert.deepEqual([strays, page.errors], [[], []]);
  await page.context().close();
});

test('in a course page without isolation it runs on one thread, compactly, and says so', async (context) => {
  const site = await host({ isolated: false });
  const frame = `<iframe width="700" height="480" src="${site.url}#energy=-1.585&embed=1"></iframe>`;
  const course = await host({ isolated: false, alter: (name) => name === 'index.html' && Buffer.from(frame) });
  context.after(() => [site.close(), course.close()]);
  const page = await visit(browser, course.url);
  const inner = await (await page.waitForSelector('iframe')).contentFrame();
  const body = await settled(inner);
  assert.deepEqual([body.connections, body.threads], ['1000', '1']);
  assert.match(await inner.textContent('#status-text'), /on one thread/);
  assert.deepEqual([await inner.isVisible('nav'), await inner.isVisible('#open-full')], [false, true]);
  await page.context().close();
});

test('without WebGL every view is still drawn', async (context) => {
  const [site, plain] = await Promise.all([host(), launch('--disable-3d-apis')]);
  context.after(() => Promise.all([site.close(), plain.close()]));
  const page = await visit(plain, `${site.url}#energy=-1.585&view=spheres`);
  await settled(page);
  for (const canvas of ['#scene canvas:nth-child(2)', '#departure', '#arrival']) {
    const inked = await page.$eval(
      canvas,
      (canvas) => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length,
    );
    assert.ok(inked > 5000, canvas);
  }
  assert.deepEqual(page.errors, []);
});

/** Chooses Work Offline, as in Firefox's File menu. Losing the network has the same effect; a closed host has not. */
async function workOffline({ connection }) {
  const { result } = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' });
  const target = { context: result.contexts[0].context };
  await connection.send('script.evaluate', { expression: 'Services.io.offline = true', target, awaitPromise: false });
}

test('it computes in Firefox on several threads, on one without shared memory, and again offline', async (context) => {
  // Firefox never takes localhost to be offline, so the host gets another name, which stands for HTTPS.
  const name = 'routes.test';
  const extraPrefsFirefox = {
    'network.dns.localDomains': name,
    'network.proxy.type': 0,
    'dom.securecontext.allowlist': name,
    'dom.serviceWorkers.testing.enabled': true,
    'dom.caches.testing.enabled': true,
    'browser.cache.disk.enable': false,
    'browser.cache.memory.enable': false,
  };
  // Offline, some versions fail every fetch of a worker (Mozilla's bug 2067202). This makes any version do so.
  const bug = `{
    const real = fetch;
    self.fetch = (...values) => (navigator.onLine ? real(...values) : Promise.reject(new TypeError('NetworkError')));
  }`;
  const alter = (name, bytes) => (name.endsWith('/worker.js') ? Buffer.from(bug + bytes) : bytes);
  const [site, firefox] = await Promise.all([
    host({ isolated: false, caching: 'no-store', alter }),
    puppeteer.launch({
      browser: 'firefox',
      executablePath: process.env.FIREFOX,
      args: ['--remote-allow-system-access'],
      extraPrefsFirefox,
    }),
  ]);
  context.after(() => Promise.all([site.close(), firefox.close()]));
  async function compute() {
    const page = await firefox.newPage();
    await page.goto(`${site.url.replace('127.0.0.1', name)}#energy=-1.585`);
    await page.waitForSelector('body:is([data-status=ready], [data-status=error])', { timeout: PATIENCE_MS });
    const shown = await page.evaluate(() => ({
      ...document.body.dataset,
      messages: document.querySelector('#messages').innerText.trim(),
    }));
    // Series that had to be computed would come with a message.
    assert.ok(shown.connections === '1000' && Number(shown.threads) >= 2 && !shown.messages, JSON.stringify(shown));
    return page;
  }
  const plain = await host({
    isolated: false,
    alter: (name, bytes) => (/service-worker/.test(name) ? undefined : bytes),
  });
  context.after(plain.close);
  const alone = await firefox.newPage();
  await alone.goto(`${plain.url}#energy=-1.585&count=20&embed=1`);
  await alone.waitForSelector('body[data-status=ready][data-threads="1"][data-connections="20"]', {
    timeout: PATIENCE_MS,
  });
  await alone.close();

  const online = await compute();
  await kept(online, folder);
  await online.close();
  site.close();
  await workOffline(firefox);
  assert.equal(await (await compute()).evaluate(() => navigator.onLine), false);
});

for (const [ours, neighbor] of [
  ['', 'app-notes/week.html'],
  ['routes.html', ''],
]) {
  test(`the page at "./${ours}" leaves its neighbor at "./${neighbor}" alone`, async (context) => {
    const video = await host({ isolated: false, alter: () => Buffer.from('<!doctype html><p>A lecture</p>') });
    const pages = {
      [ours || 'index.html']: readFileSync('dist/index.html'),
      [neighbor || 'index.html']: Buffer.from(`<!doctype html><iframe src="${video.url}"></iframe>`),
    };
    const site = await host({ isolated: false, caching: 'no-store', alter: (name, bytes) => pages[name] ?? bytes });
    context.after(() => [site.close(), video.close()]);
    const page = await visit(browser);
    await page.goto(site.url + neighbor);
    await page.evaluate(async (url) => {
      await (await caches.open('course')).put(url, new Response('the course’s copy'));
    }, `${site.url}${folder}/main.js`);

    const link = `${site.url}${ours}?from=course#energy=-1.585&order=12`;
    await page.goto(link, { waitUntil: 'commit' });
    assert.ok(Number((await settled(page)).threads) >= 2);
    await kept(page, folder, site.url + ours);

    const response = await page.goto(site.url + neighbor);
    assert.deepEqual([response.fromServiceWorker(), await page.evaluate(() => crossOriginIsolated)], [false, false]);
    assert.equal(await page.frameLocator('iframe').locator('p').textContent(), 'A lecture');
    assert.equal(await page.evaluate(async () => (await (await caches.open('course')).keys()).length), 1);

    site.close();
    await page.goto(link);
    assert.equal((await settled(page)).status, 'ready');
    await assert.rejects(page.goto(site.url + neighbor), /ERR_CONNECTION_REFUSED/);
    await page.context().close();
  });
}

test('a service worker that the folder already has is left in place', async (context) => {
  const files = { 'course.html': WEB_PAGE, 'course.js': Buffer.from('// The course’s service worker.') };
  const site = await host({ isolated: false, alter: (name, bytes) => files[name] ?? bytes });
  context.after(site.close);
  const page = await visit(browser);
  await page.goto(`${site.url}course.html`);
  await page.evaluate(async () => {
    await navigator.serviceWorker.register('course.js');
    await navigator.serviceWorker.ready;
  });
  await page.goto(`${site.url}#energy=-1.585&order=12`);
  assert.equal((await settled(page)).status, 'ready');
  const script = await page.evaluate(async () => (await navigator.serviceWorker.ready).active.scriptURL);
  assert.equal(script, `${site.url}course.js`);
  await page.context().close();
});

test('a host that refuses .hcx and .gzip files works, and then works offline', async (context) => {
  const alter = (name, bytes) => (/\.(hcx|gzip)$/.test(name) ? 404 : bytes);
  const site = await host({ isolated: false, caching: 'no-store', alter });
  context.after(site.close);
  const page = await visit(browser, `${site.url}#energy=-1.585`);
  assert.equal((await settled(page)).connections, '1000');
  assert.match(await page.innerText('#notice'), /L1 and L2 could not be loaded, so your browser computes them.*404/);
  await kept(page, folder);

  site.close();
  await page.reload();
  const body = await settled(page);
  assert.ok(body.connections === '1000' && Number(body.threads) >= 2);
  // The series were kept, so there is nothing to say.
  assert.equal(await page.isVisible('#notice'), false);
  await page.context().close();
});

test('a host that serves no form of the WebAssembly module is named as the cause', async (context) => {
  const site = await host({ caching: 'no-store', alter: (name, bytes) => (name.includes('.wasm') ? WEB_PAGE : bytes) });
  context.after(site.close);
  const page = await visit(browser, `${site.url}#energy=-1.585&order=12`);
  assert.equal((await settled(page)).status, 'error');
  assert.match(await page.textContent('[role=alert]'), /the host must serve \.wasm files/);
  site.alter = (name, bytes) => (name.endsWith('.gzip') ? WEB_PAGE : bytes);
  await page.click('#retry');
  assert.equal((await settled(page)).status, 'ready');
  await page.context().close();
});

test('a browser that is too old is told so, even if it cannot read the program', async (context) => {
  const site = await host();
  context.after(site.close);
  for (const [makeOld, program] of [
    [() => (WebAssembly.validate = () => false)],
    [() => delete window.WebAssembly],
    [() => delete Array.prototype.toReversed, Buffer.from('syntax of the future')],
  ]) {
    site.alter = (name, bytes) => (name.endsWith('main.js') && program) || bytes;
    const page = await visit(browser);
    await page.addInitScript(makeOld);
    await page.goto(site.url);
    assert.match(await page.innerText('body'), /^This browser cannot compute.*110, Firefox 115, Safari 16\.4/);
    assert.deepEqual(page.workers(), []);
    await page.context().close();
  }
  const [, check] = readFileSync('dist/index.html', 'utf8').match(/<script>([^]*?)<\/script>/);
  assert.deepEqual(new Linter().verify(check, { languageOptions: { ecmaVersion: 5, sourceType: 'script' } }), []);
});

test('it draws without the canvas’s reset, as in Safari 16', async (context) => {
  const site = await host();
  context.after(site.close);
  const page = await visit(browser);
  await page.addInitScript(() => delete CanvasRenderingContext2D.prototype.reset);
  await page.goto(`${site.url}#energy=-1.585&order=12&count=20&view=ends`);
  assert.deepEqual([(await settled(page)).status, page.errors], ['ready', []]);
  await page.context().close();
});

test('the scripts use no syntax that the oldest browsers lack', () => {
  const scripts = readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.js'));
  for (const name of scripts) {
    const source = readFileSync(`dist/${name}`, 'utf8');
    const rewrittenFor = (target) => transformSync(source, { target }).code;
    assert.ok(rewrittenFor(['chrome110', 'firefox115', 'safari16.4']) === rewrittenFor('esnext'), name);
  }
});
