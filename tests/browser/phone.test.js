// Every step and panel on a phone, upright and on its side; and how a first visit begins.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { phoneFaults, recordLabels } from './layout.js';
import { goTo, host, launch, linkOf, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

const SCREENS = [
  { width: 360, height: 640 },
  { width: 844, height: 390 },
  { width: 390, height: 844 },
];

async function openPhone(hash) {
  const page = await visit(browser, undefined, {
    viewport: SCREENS[0],
    hasTouch: true,
    isMobile: true,
    isHidden: true,
  });
  await page.addInitScript(recordLabels);
  await page.goto(`${site.url}#${hash}`);
  await settled(page);
  return page;
}

/** Returns where the tour's Next stands on each screen. */
async function checkOnEachScreen(page, name) {
  const places = [];
  for (const screen of SCREENS) {
    await page.setViewportSize(screen);
    await settled(page);
    assert.deepEqual(await page.evaluate(phoneFaults), [], `${name} at ${screen.width} pixels`);
    places.push(await page.$eval('#tour-next', (button) => JSON.stringify(button.getBoundingClientRect())));
  }
  return places;
}

test('each step of the tour fits, has its live result and only its own controls, and Next stays in place', async () => {
  const page = await openPhone('count=20');
  await page.getByRole('button', { name: 'Take the tour' }).tap();
  const controls = [
    '#controls',
    '#player',
    '#stars',
    '#look',
    '#throw',
    '#nudge',
    '#tour-choices',
    '#departure',
    '#family-slider',
  ];
  const placesOfNext = new Set();
  // Numbers up to 15 are those of released links.
  for (const [number, title, own, selector, text = ''] of [
    [9, /Turn with/, '#player #stars', '#clock', 'days'],
    [16, /costs no fuel/, '#player', '#clock', 'days'],
    [1, /neck/, '#controls', '#status-text', 'closes the way through L2'],
    [10, /Throw/, '#throw', '#throw-note', 'passes'],
    [2, /Orbits around/, '#departure', '#departure'],
    [11, /tube grows/, '#player', '#play:enabled'],
    [5, /tubes meet/, '#controls', '#diagram', 'cross twice'],
    [17, /pairs/, '#controls', '#diagram', 'They miss'],
    [18, /ring/, '#player', '#diagram', 'Two rings'],
    [19, /rings meet/, '#player', '#diagram', 'a sphere'],
    [8, /sphere/, '#tour-choices #departure', '#departure[data-selection*=" "]'],
    [12, /border/, '#nudge', '#nudge-note', 'days after the nudge'],
    [3, /compute/, '#tour-choices', '#diagram', 'order 10'],
    [4, /slice/, '#controls', '#slider'],
    [6, /mesh flies/, '#player', '#diagram', 'orbits around L2'],
    [7, /Newton/, '#player', '#newton li:nth-child(3)'],
    [13, /halo/, '#controls', '#scene[data-craft*=" "]'],
    [21, /no engine/, '#player', '#heights'],
    [20, /Gateway/, '#family-slider', '#family-note', 'near-rectilinear'],
    [14, /real sky/, '', '#sky-note', 'It leaves'],
    [15, /comet/, '#player', '#necks'],
    [22, /whole mission/, '#player #tour-choices', '#budget tfoot', 'In all'],
  ]) {
    await settled(page);
    await says(page, selector, text);
    assert.match(await page.textContent('#tour-title'), title);
    const shown = await page.evaluate(
      (all) => all.filter((one) => document.querySelector(one).checkVisibility()),
      controls,
    );
    assert.deepEqual([linkOf(page).get('step'), shown.join(' ')], [String(number), own]);
    assert.equal(await page.innerText('#messages'), '');
    assert.equal(await page.textContent('#play'), 'Play', 'with reduced motion, nothing moves by itself');
    placesOfNext.add(String(await checkOnEachScreen(page, `step ${number}`)));
    await page.keyboard.press('ArrowRight');
  }
  assert.deepEqual([placesOfNext.size, await page.isVisible('#tour'), page.errors], [1, false, []]);
  await page.context().close();
});

test('each panel fits', async () => {
  const page = await openPhone('count=20&atlas=1');
  await checkOnEachScreen(page, 'the first screen');
  for (const hash of [
    'view=ends',
    'view=spheres&stars=0.5',
    'view=throw&throw=0.13_0_20',
    'view=figures&figure=eigenvectors',
    'view=settings',
    'view=orbit&place=L2:southern-halo:70778',
    'embed=1',
    'view=routes&departure=northern-halo:15250&least-altitude=100',
    'view=routes&departure=southern-halo:70000',
    'view=sky&model=ephemeris&epoch=2030-01-01',
    'view=around&via=interior',
    'view=journey',
    'view=mission&stops=earth:185~gateway~moon:100:i=90&longest-flight=4&burns=2',
    'view=chain&jacobi=3.165&departure=L2:lissajous:5000&arrival=L2:lissajous:14000',
    'energy=-1.59123456789',
    'system=sun-earth&method=fates&jacobi=3.00087654321',
    'view=files',
  ]) {
    await goTo(page, `${hash}&count=20`);
    await checkOnEachScreen(page, hash);
  }
  await page.setInputFiles('#file', 'tests/data/tables/l1_halo_needs_three_crossings.csv');
  await page.selectOption('#export [name=format]', 'oem');
  await page.getByRole('button', { name: /Free routes/ }).tap();
  await says(page, '#found tbody', 'halo');
  await checkOnEachScreen(page, 'an opened table');

  // The check itself sees each kind of fault.
  const content =
    'body { --scene: 30dvh !important } #play { min-height: 0; margin: -3rem -2rem 0 0 } #pick-file { width: 200vw } #save-set { translate: 0 -2rem }';
  await page.addStyleTag({ content });
  const faults = String(await page.evaluate(phoneFaults));
  for (const fault of [/play is under 40/, /sheet is too wide/, /save-set lies on/, /the scene has/])
    assert.match(faults, fault);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('the scene holds the whole of a transfer that goes far below the Moon', async () => {
  const page = await openPhone(
    'view=transfer&departure=L2:northern-halo:15250&arrival=1.02134,0,-0.18162,0,-0.10176,0&count=20',
  );
  await checkOnEachScreen(page, 'transfers');
  const { width, height } = await page.locator('#scene').boundingBox();
  const places = await page.$eval('#time', async (time) => {
    const places = [];
    for (let share = 0; share <= 1; share += 0.01) {
      time.valueAsNumber = share;
      time.dispatchEvent(new Event('input'));
      await new Promise(requestAnimationFrame);
      places.push(document.querySelector('#scene').dataset.craft.split(' ').map(Number));
    }
    return places;
  });
  assert.ok(places.every(([x, y]) => x > 0 && x < width && y > 0 && y < height));
  assert.ok(places.some(([, y]) => y > 0.8 * height));
  await page.context().close();
});

test('a first visit begins with both bodies to scale, and a link goes straight to its picture', async () => {
  const page = await visit(browser, undefined, { reducedMotion: 'no-preference', isHidden: true });
  await page.addInitScript(() => {
    const { prototype } = CanvasRenderingContext2D;
    const { arc } = prototype;
    window.firstDisks = [];
    prototype.arc = function (x, y, radius, ...angles) {
      if (radius > 0 && window.firstDisks.length < 2) window.firstDisks.push({ x, y, radius });
      arc.call(this, x, y, radius, ...angles);
    };
  });
  await page.goto(site.url);
  await page.waitForSelector('#skip');
  await page.waitForSelector('#skip', { state: 'hidden' });
  const [moon, earth] = await page.evaluate(() => window.firstDisks.sort((a, b) => a.radius - b.radius));
  const kmPerPixel = 389_703 / Math.hypot(earth.x - moon.x, earth.y - moon.y);
  assert.ok(Math.abs(earth.radius * kmPerPixel - 6378) < 20 && Math.abs(moon.radius * kmPerPixel - 1737) < 5);
  await page.waitForSelector('#scene[data-craft*=" "]');
  assert.ok(await page.isVisible('#take-tour'));

  // What is skipped is gone before the click's own event has ended.
  await page.reload();
  await page.waitForSelector('#skip');
  assert.ok(await page.$eval('#skip', (skip) => (skip.click(), skip.hidden)));
  for (const [hash, reducedMotion] of [
    ['#count=20', 'no-preference'],
    ['#embed=1', 'no-preference'],
    ['', 'reduce'],
  ]) {
    await page.emulateMedia({ reducedMotion });
    await page.goto('about:blank');
    await page.goto(site.url + hash);
    await page.waitForSelector('body[data-status=computing]', { state: 'attached' });
    assert.equal(await page.isVisible('#skip'), false, hash);
  }
  await page.context().close();
});
