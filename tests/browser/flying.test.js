// Halos, transfers with burns and the real sky, each against the command line.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { goTo, host, launch, linkOf, saved, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

const native = (words) =>
  JSON.parse(
    execFileSync(process.env.HETEROCLINIC, `${words} --format json --expansions pkg/expansions`.split(' '), {
      maxBuffer: 1e8,
      stdio: 'pipe',
    }),
  );

test('a halo’s amplitude sets the energy, and its exact routes are listed', async () => {
  const page = await visit(browser, `${site.url}#view=routes`);
  await settled(page);
  await page.selectOption('#departure-family', 'L2:northern-halo');
  await says(page, '#found tbody', 'northern halo, 8,584');
  await page.fill('#departure-size', '15250');
  await page.press('#departure-size', 'Tab');
  await says(page, '#found tbody', 'northern halo, 15,250');
  const theirs = native('routes --departure northern-halo:15250');
  assert.ok(Math.abs(linkOf(page).get('energy') - theirs.energy) < 1e-12);
  assert.equal(await page.locator('#found tbody tr', { hasText: 'exact' }).count(), theirs.connections.length);
  await page.waitForSelector('#found tbody [aria-pressed=true]');

  // A refusal leaves nothing of the last answer, keeps what was typed, and quotes no other number as if that had been.
  await page.selectOption('#departure-family', 'L2:southern-halo');
  await page.fill('#departure-size', '70000');
  await page.press('#departure-size', 'Tab');
  await says(page, '#found-message', 'None were sought: this orbit’s energy');
  assert.doesNotMatch(await page.innerText('body'), /exact|-1\.5/);
  assert.deepEqual([await page.inputValue('#departure-size'), await page.isVisible('#controls')], ['70000', false]);
  await goTo(page, 'view=routes&departure=northern-halo:99000');
  await says(page, '#plan-note[role=alert]', 'have a z amplitude from 0 to 78,');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('transfers are listed, picked, linked and saved, and either end can come from a table', async () => {
  const page = await visit(browser, `${site.url}#view=routes`);
  await settled(page);
  for (const [end, kind, size] of [
    ['departure', 'L2:northern-halo', '20000'],
    ['arrival', 'L1:northern-halo', '25000'],
  ]) {
    await page.selectOption(`#${end}-family`, kind);
    await page.fill(`#${end}-size`, size);
    await settled(page);
  }
  await page.press('#arrival-size', 'Tab');
  await page.waitForSelector('body[data-status=computing] #transfer-progress:not([hidden])');
  await settled(page);
  assert.match(await page.textContent('#transfer-note'), /The cheapest (found )?takes/);
  assert.match(await page.textContent('#found-message'), /^None: a coasting craft keeps its energy/);
  const theirs = native('transfer --departure L2:northern-halo:20000 --arrival L1:northern-halo:25000');
  const ours = JSON.parse(await saved(page, '#save-set'));
  assert.ok(Math.abs(ours.transfers[0].delta_v - theirs.transfers[0].delta_v) < 1e-9);
  await page.getByRole('button', { name: 'Select transfer 2', exact: true }).click();
  await page.waitForSelector('#transfer-rows tr:nth-child(2) [aria-pressed=true]');
  await page.selectOption('#export [name=format]', 'oem');
  const oem = String(await saved(page, '#save-route'));
  assert.ok(oem.match(/META_START/g).length === 2 && oem.includes('transfer=2'));

  await page.setInputFiles('#file', 'tests/data/tables/l1_halo_needs_three_crossings.csv');
  await page.getByRole('button', { name: 'Reach orbit 1' }).click();
  await says(page, '#transfer-ends', 'Reaches the L1 northern halo orbit, z amplitude 20,625 km');
  await goTo(page, 'view=transfer&departure=dro:30000&arrival=gateway&longest-flight=9&burns=1');
  await says(page, '#transfer-note[role=alert]', 'allow two under “Most burns”');
  await page.evaluate(() => {
    const note = document.querySelector('#transfer-note');
    window.notes = [];
    new MutationObserver(() => window.notes.push(note.textContent)).observe(note, { childList: true });
  });
  await page.selectOption('#burns', '3');
  const [best] = native('transfer --departure dro:30000 --arrival gateway --longest-flight 9 --burns 3').transfers;
  await says(page, '#transfer-note', `The cheapest found takes ${best.delta_v_m_s.toFixed(1)} m/s`);
  await says(page, '#transfer-burns', `${best.burns[1].delta_v_m_s.toPrecision(4)} m/s after`);
  assert.ok((await page.evaluate(() => window.notes)).some((note) => note.includes('The cheapest so far')));

  await goTo(page, 'view=transfer&departure=L2:northern-halo:1e6&arrival=L1:planar-lyapunov');
  await says(page, '#plan-note[role=alert]', 'out of range');
  await goTo(page, 'view=transfer&departure=L2:northern-halo:15250&arrival=L1:planar-lyapunov&least-altitude=50000');
  await says(page, '#transfer-note[role=alert]', 'lower “Least altitude”');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a plan with no free routes computes no set, until another panel needs it', async () => {
  const page = await visit(browser, `${site.url}#view=transfer&departure=dro:30000&arrival=dro:70000&longest-flight=4`);
  await says(page, '#transfer-note', 'The cheapest found');
  assert.equal((await settled(page)).connections, '0');
  assert.equal((await goTo(page, 'view=ends')).connections, '1000');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('orbits of one energy get both kinds of way, and the form keeps its ends and its date between them', async () => {
  const ends = 'departure=L1:planar-lyapunov:C=3.16&arrival=L2:planar-lyapunov:C=3.16';
  const page = await visit(browser, `${site.url}#view=transfer&${ends}&longest-flight=35`, { isHidden: true });
  await settled(page);
  const theirs = native('routes --jacobi 3.16 --from L1 --to L2 --departure planar-lyapunov --arrival planar-lyapunov');
  assert.equal(await page.locator('#found tbody tr').count(), theirs.connections.length);
  await page.waitForSelector('#transfer-rows [aria-pressed=true]');

  await page.click('#dated');
  await page.fill('#sky-choice [name=epoch]', '2030-02-10');
  await page.getByRole('button', { name: 'Select route 1' }).click();
  await settled(page);
  assert.equal(await page.locator('#transfer-rows [aria-pressed=true]').count(), 0);
  assert.match(await page.textContent('#sky-note'), /It leaves on 2030-02-10/);
  assert.equal(await page.inputValue('#arrival-size'), 'C=3.16');

  // Transfers need no set, so one that has failed is in nobody's way.
  await goTo(page, 'energy=-1.5&departure=L2:northern-halo:15250&arrival=L1:northern-halo:20000&longest-flight=25');
  await page.click('nav [data-view=routes]');
  await page.waitForSelector('#save-route:enabled');
  assert.deepEqual([(await settled(page)).status, await page.innerText('#messages')], ['ready', '']);

  // Another point has other numbers of crossings.
  await goTo(page, 'count=20&crossings=1&view=sky&model=ephemeris&epoch=2030-02-10');
  await page.selectOption('#departure-family', 'L1:');
  assert.deepEqual([linkOf(page).get('from'), linkOf(page).get('crossings')], ['L1', null]);

  // A system with no real sky keeps no date.
  await page.click('nav [data-view=settings]');
  await page.selectOption('#system', 'hill');
  await page.click('nav [data-view=routes]');
  await page.waitForSelector('#sky', { state: 'hidden' });
  await page.waitForURL((url) => url.hash.includes('system=hill') && !/epoch|model/.test(url.hash));
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a date gives the real trajectory, and only then is the ephemeris fetched', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.575&view=sky&model=ephemeris&epoch=1960-01-01`);
  await says(page, '#sky-note[role=alert]', '1995-01-01 to 2050-12-31');
  assert.ok(!page.asked.some((url) => url.endsWith('de421.bin')));
  await page.fill('#sky-choice [name=epoch]', '2030-02-10');
  await says(page, '#sky-note', 'It leaves on 2030-02-10');
  assert.match(await page.textContent('#clock'), /Jan 2030/);
  await page.getByRole('button', { name: /^2030-02-28: [\d,]+ km/ }).click();
  assert.equal(await page.locator('#days button').count(), 28);
  await says(page, '#sky-note', 'It leaves on 2030-02-28');
  await page.getByRole('button', { name: /^2030-02-28/, pressed: true }).waitFor();
  assert.doesNotMatch(await page.textContent('#month-title'), /so far/, 'picking a day keeps the others');
  const ours = JSON.parse(await saved(page, '#save-route'));
  const select = new URLSearchParams(ours.link.split('#')[1]).get('select');
  const theirs = native(`trajectory --energy -1.575 --select ${select} --model ephemeris --epoch 2030-02-28`);
  assert.ok(
    Math.abs(ours.moved_km - theirs.moved_km) < 1 && Math.abs(ours.min_distance_km - theirs.min_distance_km) < 1,
  );

  await page.selectOption('#presets', { label: 'January 2011, real sky' });
  await says(page, '#sky-note', 'It leaves on 2011-01-01');
  // A link to the date that the preset once had keeps it.
  await goTo(page, 'energy=-1.575&model=ephemeris&epoch=2010-10-22&view=tour&step=14');
  await says(page, '#sky-note', 'It leaves on 2010-10-22');
  await says(page, '#tour-text', 'in January 2011');
  await goTo(
    page,
    'view=transfer&departure=L2:northern-halo:15250&arrival=L1:northern-halo:20000&model=ephemeris&epoch=2030-02-10',
  );
  await says(page, '#sky-note', /burns [\d.]+ m\/s/);
  await page.selectOption('#export [name=format]', 'oem');
  await page.fill('#export [name=leg]', '2');
  assert.match(String(await saved(page, '#save-route')), /only segment 2 of 2/);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('a slider runs along a family to Gateway’s orbit, which is flown on a date, saved, and taken to Plan', async () => {
  const page = await visit(browser, `${site.url}#view=orbit&place=L2:southern-halo:500`, { isHidden: true });
  await says(page, '#family-facts', '500.0 km');
  await page.waitForSelector('#family-slider:enabled');
  await page.locator('#family-slider').fill('0.5');
  await page.waitForURL(/closest|period/);
  const [theirs] = native(`orbit ${linkOf(page).get('place')}`).orbits;
  await says(page, '#family-facts', `${theirs.period_days.toPrecision(4)} days`);
  await page.locator('#family-slider').fill('0.886');
  await says(page, '#family-facts', '3,270 km');
  await page.waitForURL(/place=gateway/);
  assert.equal(await page.getAttribute('body', 'data-connections'), '0');
  const family = JSON.parse(await saved(page, '#save-set'));
  assert.equal(family.orbits.length, native('orbit L2:southern-halo').orbits.length);

  await goTo(page, 'view=orbit&place=gateway&model=ephemeris&epoch=2030-01-01&turns=3');
  await says(
    page,
    '#sky-note',
    native('orbit gateway --model ephemeris --epoch 2030-01-01 --turns 3').message.slice(0, 110),
  );
  await goTo(page, 'view=orbit&place=dro:5');
  await says(page, '#family-note[role=alert]', 'from 1,738 to');
  await page.waitForSelector('#family-slider:enabled');
  await page.selectOption('#family-name', 'L1:axial');
  await says(page, '#family-note', 'An L1 axial orbit');
  await page.click('#family-arrival');
  await says(page, '#found-message', 'None were sought');
  assert.deepEqual([await page.inputValue('#arrival-family'), page.errors], ['L1:axial', []]);
  await page.context().close();
});

test('a chain’s ends are picked in the shaded portraits, and it is the command line’s', async () => {
  const page = await visit(browser, `${site.url}#jacobi=3.165&view=chain`);
  await says(page, '#reach-note', 'Pick the one to leave');
  const portrait = page.locator('#reach canvas').first();
  const { width } = await portrait.boundingBox();
  const pick = (share) => portrait.click({ position: { x: width / 2, y: 22 + width / 2 - share * (width / 2 - 20) } });
  await pick(0.9);
  await says(page, '#reached', '3 hops, around L1');
  const departure = linkOf(page).get('departure');
  assert.match(departure, /^L2:lissajous:/);
  await pick(0.8);
  await says(page, '#chain-story', 'no burn');
  const theirs = native(`chain --jacobi 3.165 --departure ${departure} --arrival ${linkOf(page).get('arrival')}`);
  const ours = await page.innerText('#chain-story');
  assert.equal(ours.match(/it reaches/g).length, theirs.hops);
  assert.ok(Math.abs(/That takes ([\d.]+) days/.exec(ours)[1] - 4.4327 * theirs.time_of_flight) < 0.2);
  assert.ok(await page.isVisible('#heights'));

  // What cannot be reached, or read, leaves the portraits to pick from.
  await page.fill('#chain-choice [name=arrival]', 'L2:lissajous:99999');
  await page.press('#chain-choice [name=arrival]', 'Tab');
  await says(page, '#chain-note', 'out of range');
  assert.ok(await page.isHidden('#heights'));
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('two tori get routes with more crossings than the set has, and transfers', async () => {
  const ends = 'departure=northern-quasi-halo:37500&arrival=northern-quasi-halo:39500';
  const page = await visit(browser, `${site.url}#jacobi=3.13&count=20&view=routes&${ends}&longest-flight=33`);
  await says(page, '#found tbody', '26,686');
  await says(page, '#found-message', 'with 3 crossings');
  await says(page, '#transfers', 'm/s');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});
