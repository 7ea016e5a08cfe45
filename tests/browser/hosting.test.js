// The page works wherever it is opened.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { after, test } from 'node:test';
import puppeteer from 'puppeteer-core';
import { PATIENCE_MS, host, launch, settled, visit } from './support.js';

const browser = await launch();
after(() => browser.close());

const folder = readdirSync('dist').find((name) => name.startsWith('app-'));

/** Waits until the service worker has kept a whole build. */
async function kept(page, build) {
  const isKept = async (build) => (await (await caches.match('./'))?.text())?.includes(build) ?? false;
  for (let tries = 0; !(await page.evaluate(isKept, build)); tries++) {
    assert.ok(tries < 300, `${build} was not kept`);
    await page.waitForTimeout(200);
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
    if (name.startsWith('app-next')) return readFileSync(`dist/${name.replace('app-next', folder)}`);
    return name.startsWith('app-') ? undefined : bytes && Buffer.from(bytes.toString().replaceAll(folder, 'app-next'));
  };
  await page.reload();
  await settled(page);
  await kept(page, 'app-next');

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

test('it computes in Firefox', async (context) => {
  const [site, firefox] = await Promise.all([
    host(),
    puppeteer.launch({ browser: 'firefox', executablePath: process.env.FIREFOX }),
  ]);
  context.after(() => Promise.all([site.close(), firefox.close()]));
  const page = await firefox.newPage();
  await page.goto(`${site.url}#energy=-1.585`);
  await page.waitForSelector('body:is([data-status=ready], [data-status=error])', { timeout: PATIENCE_MS });
  const body = await page.evaluate(() => ({ ...document.body.dataset }));
  assert.ok(body.connections === '1000' && Number(body.threads) >= 2, JSON.stringify(body));
});
