// The views, the link and the keyboard.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import axe from 'axe-core';
import { goTo, host, launch, linkOf, saved, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

const facts = (page) => page.$$eval('#inspector tbody tr', (rows) => rows.slice(0, 6).map((row) => row.textContent));
const markOn = async (page, panel, name) => (await page.getAttribute(panel, `data-${name}`)).split(' ').map(Number);

/** Does something, and waits for it to change a key of the link. */
async function changing(page, key, action) {
  const before = linkOf(page).get(key);
  await action();
  await page.waitForFunction(
    ([key, before]) => new URLSearchParams(location.hash.slice(1)).get(key) !== before,
    [key, before],
  );
  await page.waitForTimeout(800);
}

test('the views are linked, and a copied link gives another visitor the same picture', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585&view=spheres`, {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await settled(page);
  await page.waitForTimeout(1500);
  const [box, highest] = [await page.locator('#departure').boundingBox(), await facts(page)];
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];

  await page.mouse.move(x + 20, y - 30);
  await page.waitForSelector('#arrival:not([data-hover=""])');
  const [hoverX, hoverY] = await markOn(page, '#departure', 'hover');
  assert.ok(Math.hypot(box.x + hoverX - x - 20, box.y + hoverY - y + 30) < 4);

  const sceneBefore = await page.locator('#scene').screenshot();
  await changing(page, 'select', async () => {
    await page.mouse.down();
    await page.mouse.move(x - 25, y - 60, { steps: 6 });
    await page.mouse.up();
  });
  assert.notDeepEqual(await facts(page), highest);
  assert.notDeepEqual(await page.locator('#scene').screenshot(), sceneBefore);

  await page.selectOption('#color', 'closest-approach');
  await page.locator('#scene').press('2');
  await page.locator('#time').fill('0.4');
  await page.locator('#scene').press('p');
  await page.click('#copy-link');
  await page.locator('#scene').press('p');
  const other = await visit(browser, await page.evaluate(() => navigator.clipboard.readText()));
  await settled(other);
  assert.deepEqual(await facts(other), await facts(page));
  assert.deepEqual([await other.inputValue('#time'), await other.getAttribute('html', 'class')], ['0.4', null]);
  assert.deepEqual(
    [await other.inputValue('#color'), await other.getAttribute('[data-camera=xz]', 'aria-pressed')],
    ['closest-approach', 'true'],
  );
  const [ours, theirs] = [await saved(page, '#save-scene'), await saved(other, '#save-scene')];
  assert.ok(ours.subarray(1, 4).toString() === 'PNG' && Math.abs(ours.length / theirs.length - 1) < 0.01);
  assert.deepEqual([...page.errors, ...other.errors], []);
  await Promise.all([page.context().close(), other.context().close()]);
});

test('the keyboard reaches the slider, the selection, a torus and the craft; back and forward work', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585&view=ends`);
  await settled(page);
  await page.getByRole('button', { name: 'Closest' }).press('Enter');
  // The reference's closest approach, 0.013785, in JPL's unit of length.
  await page.getByRole('cell', { name: '5,372 km' }).waitFor();
  await changing(page, 'select', () => page.locator('#departure').press('ArrowDown'));
  await changing(page, 'torus', () => page.locator('#departure').press('Enter'));

  assert.equal(await page.inputValue('#time'), '0', 'with reduced motion, nothing moves by itself');
  await page.locator('#scene').press(' ');
  await page.waitForFunction(() => document.querySelector('#time').valueAsNumber > 0.01);
  await page.locator('#play').press('Enter');

  await changing(page, 'energy', () => page.locator('#slider').press('ArrowRight'));
  const moved = linkOf(page).get('energy');
  await page.goBack();
  await page.waitForSelector('#scene[data-drawn="-1.585 1000"]');
  await page.goForward();
  await page.waitForSelector(`#scene[data-drawn="${moved} 1000"]`);
  await page.getByText('3 crossings', { exact: true }).waitFor();
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a figure is saved in both forms', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.5844&view=figures&figure=highest`);
  await page.waitForSelector('#save-svg:enabled');
  assert.match((await saved(page, '#save-svg')).toString(), /rises highest[^]*−1\.5844/);
  assert.equal((await saved(page, '#save-png')).subarray(1, 4).toString(), 'PNG');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

for (const [device, options] of Object.entries({
  'a dark phone': {
    viewport: { width: 360, height: 700 },
    deviceScaleFactor: 3,
    hasTouch: true,
    isMobile: true,
    colorScheme: 'dark',
  },
  'a light projector': { viewport: { width: 1920, height: 1080 }, colorScheme: 'light' },
})) {
  test(`on ${device} every view fits, is sharp, and has no serious accessibility finding`, async () => {
    const page = await visit(browser, site.url, options);
    await settled(page);
    for (const hash of [
      'view=tour&step=7',
      'view=figures&figure=eigenvectors',
      'view=settings',
      'view=throw&throw=0.13_0_20&stars=0.5',
      'view=around&via=interior&count=20',
      'view=journey',
      'view=transfer&longest-flight=22',
      'view=routes&departure=lissajous:15000&arrival=lissajous:29900',
      'energy=-1.59',
      'view=scene',
      'view=files&present=1',
      'view=ends',
    ]) {
      await goTo(page, hash);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
      assert.deepEqual(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        [],
        hash,
      );
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), options.viewport.width, hash);
    }
    assert.ok(
      await page.$$eval('#scene canvas, #departure', (all) =>
        all.every(({ width, clientWidth }) => Math.abs(width - clientWidth * devicePixelRatio) < 2),
      ),
    );

    if (options.hasTouch) {
      await page.waitForTimeout(1500);
      const [x, y] = await markOn(page, '#departure', 'selection');
      await changing(page, 'select', () => page.locator('#departure').tap({ position: { x: x + 5, y } }));
    }
    assert.deepEqual(page.errors, []);
    await page.context().close();
  });
}

test('the selected route shows the error of a polished one, at any energy', async () => {
  const page = await visit(browser, `${site.url}#view=ends`);
  await settled(page);
  for (const energy of [-1.586, -1.585, -1.584, -1.582, -1.58, -1.577, -1.575, -1.573, -1.57, -1.56]) {
    await goTo(page, `energy=${energy}&count=20&view=ends`);
    const [residual, error] = await page.$$eval('#inspector tbody tr:nth-child(n + 7) td:last-child', (cells) =>
      cells.map((cell) => Number(cell.textContent.replace('−', '-'))),
    );
    assert.ok(residual < 1e-11 && error >= residual && error < 1e-9, `${residual} and ${error} at ${energy}`);
    assert.match(await page.textContent('#polish-note'), /is polished/);
  }
  await page.context().close();
});
