// Whole missions: built from Plan, followed in the scene, stopped, and flown on a date.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { goTo, host, launch, linkOf, saved, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

/** The craft's pixels, the small body's, and the pixels in a local unit, at a share of the flight. */
async function sceneAt(page, share) {
  await page.fill('#time', String(share));
  await settled(page);
  return (await page.getAttribute('#scene', 'data-craft')).split(' ').map(Number);
}

test('Plan takes a further stop, and the mission is budgeted, followed, changed, saved and dated', async () => {
  const page = await visit(browser, `${site.url}#view=transfer&departure=earth:185&arrival=gateway&longest-flight=6`);
  await says(page, '#transfer-note', /The cheapest found takes 3,5\d\d m\/s/);
  assert.match(await page.innerText('#transfer-rows'), /Plane[^]*\d°/);
  assert.equal(await page.inputValue('#departure-family'), ':large');

  await page.click('#further-stop');
  await says(page, '#budget tfoot', 'In all');
  assert.equal(linkOf(page).get('stops'), 'earth:185~gateway~moon:100');
  const file = JSON.parse(await saved(page, '#save-route'));
  assert.match(
    await page.innerText('#budget tfoot'),
    new RegExp(`${Math.round(file.delta_v_m_s).toLocaleString('en')} m/s`),
  );
  assert.equal(await page.locator('#timeline i').count(), file.burns.length);
  assert.equal(await page.locator('#timeline .stay').count(), 1);

  const { width, height } = await page.locator('#scene').boundingBox();
  const [atEarth, atMoon] = [await sceneAt(page, 0), await sceneAt(page, 1)];
  for (const [x, y] of [atEarth, atMoon]) assert.ok(x > 0 && x < width && y > 0 && y < height);
  assert.ok(atMoon[4] > 3 * atEarth[4], 'the view has closed in');

  await page.selectOption('[aria-label="The way of leg 2"]', '3');
  await says(page, '#budget tfoot', 'In all');
  assert.equal(linkOf(page).get('rows'), '1_3');
  assert.equal(JSON.parse(await saved(page, '#save-route')).legs[1].row, 3);

  await goTo(page, `${linkOf(page)}&model=ephemeris&epoch=2030-02-10`);
  assert.match(await page.innerText('#budget tfoot'), /on that date/);
  assert.match(await page.innerText('#sky-note'), /degrees to its equator/);
  assert.match(
    await page.innerText('#month-title'),
    /What it costs on each day of that month: 4,\d{3} to 4,\d{3} m\/s\./,
  );
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('legs are shown as they come, the search can be stopped, and a leg that fails says why', async () => {
  const page = await visit(browser, `${site.url}#view=mission&stops=artemis`);
  await says(page, '#budget .free', 'free route');
  await page.click('#stop-mission');
  await says(page, '#mission-note', 'Stopped');
  await settled(page);
  assert.match(await page.innerText('#budget'), /free route[^]*not sought yet/);
  await page.click('#stop-mission');
  await says(page, '#budget', 'searching');

  await goTo(page, 'view=mission&stops=moon:100~gateway~L1&longest-flight=2');
  assert.match(await page.innerText('#budget'), /1 → 2 transfer[^]*2 → 3 cannot be built[^]*What is flown/);
  await goTo(page, 'view=mission&stops=moon:100~<nowhere');
  assert.match(await page.innerText('#mission-note'), /Stop 2 "<nowhere" is no orbit/);
  assert.equal(await page.inputValue('[aria-label="Stop 2: its size"]'), '<nowhere');
  await goTo(page, 'view=mission&stops=genesis&burns=1&longest-flight=100');
  assert.equal(linkOf(page).get('system'), 'sun-earth');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});
