// The scene follows the slider, and what holds for every energy is computed once.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { host, launch, linkOf, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

const idle = (page) => page.waitForSelector('body[data-idle]', { state: 'attached', timeout: 240_000 });

/** Moves the slider without letting go, and gives what the page shows once the scene has followed. */
const slideTo = (page, place) =>
  page.evaluate(async (place) => {
    const slider = document.querySelector('#slider');
    slider.value = place;
    slider.dispatchEvent(new Event('input'));
    const asked = Number(document.querySelector('#energy').value.replace('−', '-'));
    while (Number(document.body.dataset.drawnEnergy) !== asked) await new Promise(requestAnimationFrame);
    return { asked, status: document.querySelector('#status-text').textContent };
  }, place);

test('a drag draws predicted routes at every energy, and letting go checks them', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585`);
  await settled(page);
  await idle(page);
  let shown;
  for (const place of [0.3, 0.45, 0.6, 0.75, 0.9]) {
    shown = await slideTo(page, place);
    assert.match(shown.status, /predicted/i);
  }
  await page.locator('#slider').dispatchEvent('change');
  const body = await settled(page);
  assert.deepEqual([Number(body.drawnEnergy), body.connections], [shown.asked, '1000']);
  assert.equal(Number(linkOf(page).get('energy')), shown.asked);
  assert.doesNotMatch(await page.textContent('#status-text'), /predicted/i);

  // Below L2's own energy nothing may be predicted.
  await page.$eval('#slider', (slider) => {
    slider.value = 0;
    slider.dispatchEvent(new Event('input'));
  });
  await page.getByText(/below L\d's own/).waitFor();
  await page.waitForFunction(() => !document.body.dataset.drawnEnergy);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('the sweep button raises the energy until it is pressed again', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585`);
  await settled(page);
  await page.click('#sweep');
  await page.waitForFunction(() => Number(document.body.dataset.drawnEnergy) > -1.5848);
  await page.click('#sweep');
  const body = await settled(page);
  assert.deepEqual([await page.getAttribute('#sweep', 'aria-pressed'), body.status], ['false', 'ready']);
  assert.equal(Number(linkOf(page).get('energy')), Number(body.drawnEnergy));
  await page.context().close();
});

test('a hidden tab does no idle work, and the marks and the atlas are kept for the next visit', async () => {
  const page = await visit(browser, undefined);
  await page.addInitScript(() => {
    window.isHidden = true;
    Object.defineProperty(document, 'hidden', { get: () => window.isHidden });
    window.calls = [];
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message, ...rest) {
      window.calls.push(message.call);
      post.call(this, message, ...rest);
    };
  });
  const show = () =>
    page.evaluate(() => {
      window.isHidden = false;
      document.dispatchEvent(new Event('visibilitychange'));
    });
  const asked = (name) => page.evaluate((name) => window.calls.filter((call) => call === name).length, name);
  await page.goto(`${site.url}#energy=-1.585&atlas=1`);
  await settled(page);
  await page.waitForTimeout(1000);
  assert.deepEqual([await asked('connections'), await asked('landmarks')], [1, 0]);
  await show();
  await page.waitForFunction(() => window.calls.includes('refinePreviews'));
  assert.ok((await asked('atlas')) > 10);

  await page.reload();
  await settled(page);
  await show();
  await page.waitForFunction(() => window.calls.includes('refinePreviews'));
  assert.equal(await asked('atlas'), 1);
  await page.context().close();
});
