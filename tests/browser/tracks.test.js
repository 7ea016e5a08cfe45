// Flown paths, full forces, shadows and kernels on the page.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { phoneFaults, recordLabels } from './layout.js';
import { goTo, host, launch, linkOf, saved, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

test('a flight with full forces shows its shadows, is saved, and is opened again as a track, on a phone', async () => {
  const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true, isHidden: true };
  const page = await visit(browser, undefined, phone);
  await page.addInitScript(recordLabels);
  await page.goto(`${site.url}#view=orbit&place=dro:20000&model=ephemeris&epoch=2029-06-24&turns=3`);
  await page.selectOption('#sky-choice [name=forces]', 'full');
  await page.fill('#sky-choice [name=area-to-mass]', '0.04');
  await page.keyboard.press('Enter');
  await says(page, '#sky-note', /sunlight on 0\.04 m²\/kg\. It is in the Earth's shadow once/);
  const file = JSON.parse(await saved(page, '#save-route'));
  assert.deepEqual(
    [await page.locator('#timeline .eclipse').count(), await page.locator('#shadows tbody .unseen').count()],
    [file.eclipses.length, file.out_of_sight.length],
  );
  await page.click('#shadows summary');
  assert.deepEqual(await page.evaluate(phoneFaults), []);
  await page.selectOption('#export [name=format]', 'bsp');
  assert.equal(String((await saved(page, '#save-route')).subarray(0, 7)), 'DAF/SPK');
  await page.selectOption('#export [name=format]', 'oem');
  const buffer = await saved(page, '#save-route');

  await page.setInputFiles('#file', { name: '<b>flown.oem', mimeType: 'text/plain', buffer });
  await says(page, '#track-story', /next to the distant retrograde orbit dro:[12]\d{4}/);
  assert.deepEqual([linkOf(page).toString(), await page.innerText('#track-title')], ['view=track', '<b>flown.oem']);
  await page.click('#flown');
  await says(page, '#track-story', /full forces and 0\.04 m²\/kg.*fitted to this same path/);
  await settled(page);
  assert.deepEqual(await page.evaluate(phoneFaults), []);
  await page.selectOption('#export [name=format]', 'csv');
  assert.match(String(await saved(page, '#save-route')), /^t,x,y,z,px,py,pz,jacobi,distance_km,date/);
  await page.click('#track-orbit');
  await says(page, '#family-note', 'distant retrograde');

  const unknown = Buffer.from(String(buffer).replace('= MOON', '= MARS'));
  await page.setInputFiles('#file', { name: 'mars.oem', mimeType: 'text/plain', buffer: unknown });
  await says(page, '#file-note', /mars\.oem: line \d+: the center "MARS" is unknown/);
  await goTo(page, 'view=track');
  await page.reload();
  await says(page, '#track-help', 'a link does not carry it');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});
