// Routes, the atlas, energies past the series, and files in and out.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { goTo, host, launch, linkOf, saved, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

const native = (words) =>
  execFileSync(process.env.HETEROCLINIC, `${words} --expansions pkg/expansions`.split(' '), { maxBuffer: 1e8 });
const open = (page, name, contents) =>
  page.setInputFiles('#file', { name, mimeType: 'text/plain', buffer: Buffer.from(contents) });

test('clicking both portraits chooses orbits, and the routes between them are those of the command line', async () => {
  const page = await visit(browser, `${site.url}#jacobi=3.15&view=routes&atlas=1`);
  await settled(page);
  await page.waitForSelector('#amplitudes[data-drawn="998"]');
  for (const [panel, key] of [
    ['#departure', 'departure'],
    ['#arrival', 'arrival'],
  ]) {
    const [x, y] = (await page.getAttribute(panel, 'data-selection')).split(' ').map(Number);
    const { width } = await page.locator(panel).boundingBox();
    await page.locator(panel).click({ position: { x: x + 0.1 * (width / 2 - x), y: y + 0.1 * (width / 2 - y) } });
    await page.waitForFunction((key) => location.hash.includes(`${key}=`), key);
    await page
      .getByText(key === 'departure' ? /They reach these orbits/ : /between them|nearest pair/)
      .last()
      .waitFor();
  }

  await page.click('#limits summary');
  await page.click('#clear-routes');
  await page.getByText(/pick one in either map/).waitFor();
  await page.click('#take-orbits');
  await page.getByText(/These two orbits have \d routes/).waitFor();

  await page.selectOption('#departure-family', 'L2:northern-quasi-halo');
  await page.selectOption('#arrival-family', 'L1:southern-quasi-halo');
  for (const [field, size] of [
    ['#departure-size', '11500'],
    ['#arrival-size', '29500'],
  ]) {
    await page.fill(field, size);
    await page.press(field, 'Enter');
  }
  await page.getByText('These two orbits have 4 routes between them, with 1 crossing.').waitFor();
  const orbits = '--departure northern-quasi-halo:11500 --arrival southern-quasi-halo:29500';
  const { connections, length_unit_km } = JSON.parse(native(`routes --jacobi 3.15 ${orbits} --format json`));
  const cells = await page.locator('#found tbody td:nth-child(3)').allTextContents();
  assert.equal(cells.length, connections.length);
  for (const [row, cell] of cells.entries()) {
    // A cell is rounded to 1 km. These routes rest on fitted tori, so two builds put them some 0.1 km apart.
    const km = connections[row].min_distance * length_unit_km;
    assert.ok(Math.abs(Number(cell.replace(/\D/g, '')) - km) < 0.5 + 0.2, `${cell} against ${km}`);
  }
  await page.getByRole('button', { name: 'Select route 3' }).click();
  await page.waitForSelector('[aria-label="Select route 3"][aria-pressed=true]');

  await page.fill('#departure-size', '99999');
  await page.press('#departure-size', 'Enter');
  await page.getByText(/99,999 km is out of range/).waitFor();
  await page.waitForSelector('#atlas[data-drawn="3"]', { timeout: 240_000 });
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('past the series the set comes progressively, and every view and export carries on', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.56&view=ends`);
  await page.waitForSelector('body[data-status=computing]:not([data-connections="0"])', { state: 'attached' });
  assert.ok(Number((await settled(page)).connections) >= 1000);
  assert.match(await page.textContent('#status-text'), /whole set\.$/);
  await page.waitForSelector('#arrival[data-selection*=" "]');
  assert.match(await page.textContent('#end-orbits'), /Leaves: Lissajous.*Reaches: /);
  const { connections } = JSON.parse(await saved(page, '#save-set'));
  // From the reference values in tests/data.
  assert.ok(Math.abs(connections[0].last_crossing[1] + 0.1338224848) < 1e-9 && connections[0].departure === null);
  assert.ok(JSON.parse(await saved(page, '#save-route')).connection.error_estimate < 1e-10);

  await page.goto(`${site.url}#energy=-1.56&view=routes&departure=northern-quasi-halo:45000`);
  await page.getByText(/They reach these orbits: Lissajous \(45,\d+ km to 47,/).waitFor();
  await page.goto(`${site.url}#energy=-1.56&view=ends`);

  await page.selectOption('#presets', { label: 'Comet Oterma' });
  await page.waitForSelector('#scene[data-drawn^="-1.514523605 100"]');
  assert.deepEqual([(await settled(page)).status, linkOf(page).get('system')], ['ready', 'sun-jupiter']);
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('files open by picker and by drop, and routes are saved in every format', async () => {
  const page = await visit(browser, `${site.url}#energy=-1.585&view=files`);
  await settled(page);
  const file = native('connections --energy -1.5844 --count 37 --format json')
    .toString()
    .replace('The set was', '<b>It</b> was');
  await open(page, '<i>set</i>.json', file);
  await page.getByText('This is the set in <i>set</i>.json').waitFor();
  assert.deepEqual([(await settled(page)).connections, await page.locator('#drawer :is(b, i)').count()], ['37', 0]);
  assert.deepEqual(JSON.parse(await saved(page, '#save-set')), JSON.parse(file));

  await page.selectOption('[name=format]', 'csv');
  await page.selectOption('[name=frame]', 'jpl');
  await page.selectOption('[name=units]', 'km');
  assert.match((await saved(page, '#save-route')).toString(), /^t_days,x_km,y_km,z_km,vx_km_s,/);
  await page.selectOption('[name=format]', 'oem');
  await page.fill('#export [name=epoch]', 'soon');
  await page.click('#save-route');
  await page
    .getByRole('alert')
    .getByText(/Epoch "soon" is not a date/)
    .waitFor();
  await page.fill('#export [name=epoch]', '2031-05-04');
  assert.match((await saved(page, '#save-route')).toString(), /START_TIME = 2031-05-04T00:00:00/);

  await open(page, 'cut.json', file.slice(0, 3000));
  await page
    .getByRole('alert')
    .getByText(/cut\.json: the file is cut off/)
    .waitFor();
  assert.equal((await settled(page)).connections, '37');

  // JPL's L2 Lyapunov orbit at this Jacobi constant, and a stable orbit, which no free route reaches.
  const [x, jacobi, period, mu] = [1.14222995121943, 3.16867790675925, 3.379958240191042, 0.01215058560962404];
  const vy = Math.sqrt(x * x + (2 * (1 - mu)) / (x + mu) + (2 * mu) / (x - 1 + mu) - jacobi);
  const table = `x0 (LU);y0;z0;vx0;vy0;vz0;Jacobi constant;Period (TU)\n${x};0;0;0;${vy};0;${jacobi};${period}\n1;0;0;0;1;0;3;1`;
  await page.evaluate((table) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([table.replaceAll('.', ',')], 'orbits.csv'));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, table);
  await page.getByText('orbits.csv: 2 orbits, 1 within reach of free routes, 2 with burns.').waitFor();
  await page.getByRole('button', { name: 'Free routes, L2' }).click();
  await page.getByText(/2 exact routes from this orbit/).waitFor();
  assert.equal(linkOf(page).get('jacobi'), String(jacobi));
  assert.equal(await page.locator('#found tbody tr').count(), 2 + 10);

  await open(page, 'halo.txt', '1.1186 -0.0158 0.1813 3.4116');
  await page
    .getByRole('alert')
    .getByText(/4 columns and no header: name them, as in x,z,vy,period/)
    .waitFor();
  await page.fill('#table-options [name=columns]', 'x, z, vy, period');
  await page.fill('#table-options [name=mass-ratio]', '1/82.3');
  await page.getByRole('button', { name: 'Read it again' }).click();
  await page.getByText(/Corrected by \d\.\de−5/).waitFor();
  await page.getByRole('button', { name: 'Free routes, L2' }).click();
  await page.waitForSelector('#scene[data-drawn^="-1.57"]');
  assert.deepEqual([(await settled(page)).status, linkOf(page).get('system')], ['ready', 'earth-moon']);

  assert.equal((await goTo(page, 'system=hill&energy=-2')).connections, '1000');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});

test('an opened table is searched and sorted', async () => {
  const page = await visit(browser, `${site.url}#count=20&view=files`, { isHidden: true });
  await settled(page);
  // Rough states of L2 Lyapunov orbits, in no order. Their periods grow with their size.
  const sizes = Array.from({ length: 25 }, (_, index) => 2e-4 * (1 + ((7 * index) % 25)));
  await open(
    page,
    'orbits.csv',
    ['x,vy,period', ...sizes.map((size) => `${1.15568 - size},${5.42 * size},3.374`)].join('\n'),
  );
  await says(page, '#catalog-count', '1–20 of 25');
  const column = async (place) =>
    (await page.locator(`#catalog tbody td:nth-child(${place})`).allTextContents()).map(Number);
  const bySize = sizes.map((size, index) => [size, index + 1]).sort(([a], [b]) => b - a);

  await page.getByRole('button', { name: 'Jacobi' }).click();
  await settled(page);
  assert.deepEqual(
    await column(1),
    bySize.slice(0, 20).map(([, row]) => row),
  );
  await page.getByRole('button', { name: 'Jacobi' }).click();
  await page.click('#catalog-next');
  await says(page, '#catalog-count', '21–25 of 25');
  assert.deepEqual(
    await column(1),
    bySize
      .slice(0, 5)
      .map(([, row]) => row)
      .reverse(),
  );

  const [jacobi] = await column(2);
  await page.fill('#catalog-search', `l2 ${jacobi}`);
  await says(page, '#catalog-count', '1–1 of 1');
  assert.deepEqual(await column(1), [bySize[4][1]]);
  await page.fill('#catalog-search', 'L1');
  await says(page, '#catalog-count', 'No orbit matches');
  assert.deepEqual(page.errors, []);
  await page.context().close();
});
