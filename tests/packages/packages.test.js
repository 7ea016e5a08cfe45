// What other tools make of our packages and files.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { after, test } from 'node:test';
import { host, launch, visit } from '../browser/support.js';

const folder = mkdtempSync(join(tmpdir(), 'heteroclinic-'));
after(() => rmSync(folder, { recursive: true }));

const run = (program, words, options) => execFileSync(program, words, { encoding: 'utf8', cwd: folder, ...options });
const ours = (words) =>
  run(resolve(process.env.HETEROCLINIC), [...words.split(' '), '--expansions', resolve('pkg/expansions')]);
/** What one of the Rust examples prints. `cargo test` builds them beside the program. */
const rustExample = (name) =>
  execFileSync(join(dirname(process.env.HETEROCLINIC), 'examples', name), { stdio: 'pipe' });
const python = (script, ...files) => run(resolve(process.env.PYTHON), [resolve(script), ...files]);

test('the npm package, installed in an empty project, is typed and computes in Node and in a page', async (context) => {
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const archive = run('npm', ['pack', '--ignore-scripts', '--silent', resolve('pkg')])
    .trim()
    .split('\n')
    .at(-1);
  run('npm', ['install', '--offline', '--no-audit', '--no-fund', '--silent', `./${archive}`]);
  assert.match(readFileSync(join(folder, 'node_modules/heteroclinic/LICENSE-DEJAVU'), 'utf8'), /Bitstream/);
  copyFileSync('examples/highest.mjs', join(folder, 'highest.mjs'));
  // The reference's 0.0263, in JPL's unit of length.
  assert.match(
    run('node', ['highest.mjs']),
    /200 connections with 5 crossings: closed[^]*lissajous[^]*rises 102\d\d km/,
  );

  const check = (...files) =>
    run('node', [
      resolve('node_modules/typescript/bin/tsc'),
      ...'--noEmit --strict --allowJs --checkJs --module nodenext --target es2022'.split(' '),
      ...files,
    ]);
  check('highest.mjs');
  copyFileSync('examples/halo.mjs', join(folder, 'halo.mjs'));
  check('halo.mjs');
  assert.match(
    run('node', ['halo.mjs']),
    /2 exact routes[^]*The cheapest takes [\d.]+ m\/s[^]*It leaves on 2030-01-31[^]*CCSDS_OEM_VERS = 2.0/,
  );
  const released = ['released.mjs', 'released-flights.mjs'];
  for (const name of released) copyFileSync(join('tests/packages', name), join(folder, name));
  check(...released);
  for (const name of released) assert.match(run('node', [name]), /interface holds/);
  writeFileSync(join(folder, 'wrong.mjs'), "import { connections } from 'heteroclinic'; connections({ from: 'L3' });");
  assert.throws(
    () => check('wrong.mjs'),
    ({ stdout }) => stdout.includes('"L3"'),
  );

  writeFileSync(
    join(folder, 'index.html'),
    '<script type="importmap">{ "imports": { "heteroclinic": "./node_modules/heteroclinic/index.js" } }</script>',
  );
  const [site, browser] = await Promise.all([host({ root: folder, isolated: false }), launch()]);
  context.after(() => Promise.all([site.close(), browser.close()]));
  const page = await visit(browser);
  await page.goto(site.url);
  const [status, resonances, refusal, gateway] = await page.evaluate(async () => {
    const { connections, journey, mission, orbits, orbitFile, track } = await import('heteroclinic');
    const inside = await connections({ jacobi: 3.15, via: 'interior', count: 3 });
    const { parts } = await journey({ jacobi: 3.15 }, { turns: [0, 2] });
    const resonances = [inside.resonances[0], parts[2].large_body_orbit.resonance];
    const set = await connections({ energy: -1.585, order: 16, count: 20 });
    const [{ min_distance_km }] = (await orbits({}, 'gateway')).orbits;
    const real = JSON.parse(await orbitFile({}, 'gateway', { model: 'ephemeris', epoch: '2030-01-01', turns: 3 }));
    const gateway = [Math.round(min_distance_km), real.closest_approaches_km.length];
    const { legs } = await mission({}, ['gateway', 'moon:100:i=90'], { longest_flight: 1 });
    gateway.push(legs[0].delta_v_m_s < 760);
    const dated = { model: 'ephemeris', epoch: '2030-01-01', forces: 'full' };
    const flown = await track(await orbitFile({}, 'gateway', { ...dated, format: 'oem' }), {
      fly: true,
      forces: 'full',
    });
    gateway.push(
      flown.largest_miss_km < 0.01,
      (await orbitFile({}, 'gateway', { ...dated, format: 'spk' })).length % 1024,
    );
    return [set.status, resonances, await connections({ enrgy: -1.585 }).catch((error) => error.message), gateway];
  });
  assert.deepEqual([status, resonances, gateway], ['closed', ['2:1', '2:1'], [3270, 3, true, true, 0]]);
  assert.match(refusal, /unknown field `enrgy`/);
});

test('SciPy lands on the exported states, in both frames and both units', () => {
  ours('connections --energy -1.585 --count 20 --output set.json');
  for (const flags of [
    'set.json --frame jpl',
    'set.json --select closest --units km',
    '--energy -1.562 --method fates --count 3 --frame jpl --units km',
  ]) {
    ours(`trajectory ${flags} --output transfer.csv`);
    assert.match(python('tests/packages/propagate.py', 'transfer.csv'), /lands within/);
  }
});

test('the Rust example writes an OEM file that the oem package reads, and that is as its comments say', () => {
  writeFileSync(join(folder, 'transfer.oem'), rustExample('routes'));
  const [center, epoch, miss] = python('tests/packages/read_oem.py', 'transfer.oem').split(' ');
  assert.deepEqual([center, epoch.slice(0, 19)], ['MOON', '2030-01-01T00:00:00']);
  assert.ok(Number(miss) < 0.01, `${miss} km`);
  assert.match(
    readFileSync(join(folder, 'transfer.oem'), 'utf8'),
    /no ephemeris trajectory[^]*Link: index.html#energy=-1.575&select=/,
  );
});

/** What other tools make of the files that some commands write. */
function readElsewhere(commands) {
  const files = commands.map((command, index) => {
    ours(`${command} --epoch 2030-01-01 --output other-${index}.oem`);
    return `other-${index}.oem`;
  });
  return python('tests/packages/other_readers.py', ...files)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

test('ANISE and beyond open an OEM file whole, also of a system that has no name', () => {
  const route = 'trajectory --energy -1.57 --method fates --count 3';
  const commands = [
    route,
    `${route} --mass-ratio 0.0121 --length-km 384400 --time-s 375190`,
    `${route} --oem-version 1.0`,
  ];
  const found = readElsewhere(commands);
  assert.equal(found.length, commands.length);
  for (const { rows, anise, beyond } of found) assert.deepEqual([anise, beyond], [rows, rows]);
});

test('ANISE interpolates a route, and both legs of a transfer in every named system, to a meter', () => {
  const commands = ['trajectory --energy -1.575', 'journey --system sun-jupiter --energy -1.514523605'];
  for (const [system, heightKm, center] of [
    ['earth-moon', 15000, 'moon'],
    ['sun-earth', 400000, 'earth'],
    ['sun-mars', 250000, 'mars'],
    ['sun-jupiter', 13000000, 'jupiter'],
    ['jupiter-europa', 3000, 'jupiter'],
    ['saturn-titan', 13000, 'saturn'],
    ['saturn-enceladus', 240, 'saturn'],
    ['mars-phobos', 4, 'mars'],
  ]) {
    // Phobos would fill the way between its points.
    const ends = `--departure L2:northern-halo:${heightKm} --arrival L1:northern-halo:${1.25 * heightKm}`;
    ours(`transfer --system ${system} ${ends} --radius-km 1 --output ${system}.json`);
    for (const leg of [1, 2]) commands.push(`trajectory ${system}.json --leg ${leg} --center-name ${center}`);
  }
  const found = readElsewhere(commands);
  assert.equal(found.length, commands.length);
  found.forEach(({ rows, anise, miss_m }, index) =>
    assert.ok(anise === rows && miss_m < 1, `${commands[index]}: ${miss_m} m`),
  );
});

test('SciPy and SPICE fly ephemeris files: a route, a transfer in UTC, one around the Earth, Gateway’s orbit, and the examples of the manual and of Rust', () => {
  copyFileSync('tests/data/tables/l2_halo_wrong_amplitudes.csv', join(folder, 'periodic_orbits.csv'));
  const example = /## From a catalog row to the real sky[^]*?```sh\n([^]*?)```/.exec(
    readFileSync('docs/command-line.md', 'utf8'),
  )[1];
  for (const line of example.trim().split('\n')) ours(line.replace('heteroclinic ', ''));
  writeFileSync(join(folder, 'rust.oem'), rustExample('halo'));
  const real = '--model ephemeris --epoch 2021-03-04T05:06:07';
  ours(`trajectory --energy -1.585 --select closest ${real} --output five.oem`);
  ours(
    `transfer --departure L2:southern-halo:30000 --arrival L1:northern-halo:20000 ${real} --time-system utc --oem-version 1.0 --output burn.oem`,
  );
  ours(`trajectory --system sun-earth --energy -1.50039 --method fates ${real} --turns 0 --output earth.oem`);
  ours(`orbit gateway ${real} --turns 3 --output gateway.oem`);
  for (const [file, segments] of Object.entries({
    'gateway.oem': 1,
    'real.oem': 1,
    'rust.oem': 1,
    'five.oem': 1,
    'burn.oem': 2,
    'earth.oem': 1,
  })) {
    const printed = python('tests/packages/fly_ephemeris.py', file);
    const [count, meters, speed, interpolated] = printed.split(' ').map(Number);
    assert.ok(count === segments && meters <= 10 && speed <= 1 && interpolated <= 1, `${file}: ${printed}`);
  }
});

test('SciPy and SPICE fly each preset mission in the real sky', () => {
  for (const [preset, epoch] of Object.entries({
    artemis: '2030-03-03',
    gateway: '2030-03-03',
    genesis: '2029-08-08',
  })) {
    ours(`mission ${preset} --model ephemeris --epoch ${epoch} --output mission.oem`);
    const printed = python('tests/packages/fly_ephemeris.py', 'mission.oem', 'short');
    const [count, meters, speed, interpolated] = printed.split(' ').map(Number);
    assert.ok(count >= 2 && meters <= 10 && speed <= 10 && interpolated <= 1, `${preset}: ${printed}`);
  }
});

test('SciPy flies files with full forces by its own: through both shadows, from the Earth to a low lunar orbit, and around the Sun', () => {
  for (const command of [
    'orbit dro:20000 --turns 2 --epoch 2029-06-24 --area-to-mass 0.5',
    'mission earth:185 gateway moon:100:i=90 --longest-flight 5 --epoch 2030-03-03 --area-to-mass 0.02',
    'orbit L2:northern-halo:300000 --system sun-earth --turns 1 --epoch 2041-05-05 --area-to-mass 0.05',
  ]) {
    ours(`${command} --model ephemeris --forces full --output full.oem`);
    if (command.includes('dro'))
      assert.match(readFileSync(join(folder, 'full.oem'), 'utf8'), /in the Earth's shadow[^]*in the Moon's shadow/);
    const printed = python('tests/packages/fly_ephemeris.py', 'full.oem');
    const [, meters, , interpolated] = printed.split(' ').map(Number);
    assert.ok(meters <= 50 && interpolated <= meters + 1, `${command}: ${printed}`);
  }
});

test('the crate holds every file that it is built from', () => {
  const packed = execFileSync('cargo', 'package --list --allow-dirty --quiet'.split(' '), { encoding: 'utf8' }).split(
    '\n',
  );
  const sources = packed.filter((name) => name.endsWith('.rs'));
  const included = sources.flatMap((name) =>
    [...readFileSync(name, 'utf8').matchAll(/include_\w+!\("(.+?)"\)/g)].map(([, path]) => join(name, '..', path)),
  );
  assert.ok(sources.includes('src/cli/main.rs') && included.length >= 2);
  assert.deepEqual(
    included.filter((name) => !packed.includes(name)),
    [],
  );
});
