// `cargo xtask bench`: prints the tables of docs/performance.md. Its arguments choose among the parts.
//
// The contestants of `contestants.js` do the same job in turn, several times. A row gives one's median time and its
// ratio to another's, which depends less on the machine than the time does.

import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { launch } from '../tests/browser/support.js';
import { startChromium, startNative, startPeer } from './contestants.js';
import { measureDrags, measureFirstTransfers, measureMonth, measurePage, measurePortraits } from './page.js';

const ROUNDS = 9;
const CONNECTIONS = 45_390;
const [FLIGHTS, VARIATIONAL_FLIGHTS] = [16_000, 2048];

const browser = await launch();
const [native, peer, chromium] = [startNative(), startPeer(), await startChromium(browser)];
const { version, width } = await peer({
  name: 'section',
  starts: (await native({ name: 'section-starts', size: FLIGHTS, threads: 1 })).values,
});
await peer({
  name: 'connections',
  starts: (await native({ name: 'connection-starts', size: CONNECTIONS, threads: 2 })).values,
});
const WIDTHS = [width, 2 * width];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const seconds = (value) => `${value.toPrecision(3)} s`;
/** JPL's units of time. */
const TIME_UNITS_DAYS = {
  'earth-moon': 4.4327,
  'sun-earth': 58.132,
  'sun-jupiter': 689.55,
  'saturn-titan': 2.4565,
  hill: 1,
};

const ours =
  (ask, name, size, threads = 1, energy) =>
  () =>
    ask({ name, size, threads, energy });
const theirs =
  (name, size, width, variational = false) =>
  () =>
    peer({ name, size, width, variational });

function table(...headings) {
  console.log();
  row(...headings);
  row(...headings.map(() => '---'));
}

/** Runs the jobs in turn, round after round, and gives each one's last result with its median time. */
async function race(jobs, rounds = ROUNDS) {
  const results = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) results[index].push(await job());
  }
  return results.map((runs) => ({ ...runs.at(-1), seconds: median(runs.map((run) => run.seconds)) }));
}

const fastest = (results) => results.reduce((best, result) => (result.seconds < best.seconds ? result : best));

/** The largest difference from the same flights in long double, as a share of the largest value. */
async function errorAgainstLongDouble(name, variational = false) {
  const exact = (await peer({ name, size: 128, width: 1, variational, precise: true })).values;
  const size = Math.max(...exact.map(Math.abs));
  return ({ values }) =>
    (Math.max(...values.map((value, index) => Math.abs(value - exact[index]))) / size).toExponential(1);
}

const ratio = (value, unit) => `${value.toFixed(2)} ${unit}`;

/** heyoka's scalar time for the connections, and its best in batches, once they are measured. */
let S, B;

async function measureUnits() {
  if (S) return;
  const [scalar, ...batches] = await race(
    [1, ...WIDTHS].map((lanes) => theirs('connections', CONNECTIONS, lanes)),
    3,
  );
  [S, B] = [scalar.seconds, fastest(batches).seconds];
  console.log(`\nS is ${seconds(S)}, and B is ${seconds(B)}.`);
}

/** A table that a native program prints by itself. Its error lines follow, set apart so that they join no table. */
const printed = (program) => () => {
  const { stdout, stderr, status, error } = spawnSync(program, { encoding: 'utf8' });
  if (error) throw error;
  for (const text of [stdout.trim(), stderr.trim()]) if (text) console.log(`\n${text}`);
  if (status !== 0) throw new Error(`${program} failed`);
};

const PARTS = {
  async peer() {
    table('Work', 'Time', 'Error', 'Ratio');
    const context = (work, result, error) => row(work, seconds(result.seconds), error, '');
    const twoThreads = (work, one, two) =>
      row(`${work}, two threads`, seconds(two.seconds), '', ratio(one.seconds / two.seconds, '× one'));

    let error = await errorAgainstLongDouble('section');
    const both = (name, size) =>
      [native, chromium].flatMap((ask) => [1, 2].map((threads) => ours(ask, name, size, threads)));
    let [native1, native2, browser1, browser2, scalar, ...batches] = await race([
      ...both('section', FLIGHTS),
      ...[1, ...WIDTHS].map((lanes) => theirs('section', FLIGHTS, lanes)),
    ]);
    context('16,000 mesh points to the section: heyoka scalar', scalar, error(scalar));
    context('… heyoka batch', fastest(batches), error(fastest(batches)));
    row(
      '… native',
      seconds(native1.seconds),
      error(native1),
      ratio(fastest(batches).seconds / native1.seconds, '× batch'),
    );
    row('… Chromium', seconds(browser1.seconds), error(browser1), ratio(scalar.seconds / browser1.seconds, '× scalar'));
    twoThreads('… native', native1, native2);
    twoThreads('… Chromium', browser1, browser2);

    error = await errorAgainstLongDouble('section', true);
    [native1, ...batches] = await race([
      ours(native, 'variational', VARIATIONAL_FLIGHTS),
      ...WIDTHS.map((lanes) => theirs('section', VARIATIONAL_FLIGHTS, lanes, true)),
    ]);
    context('2,048 with variational equations: heyoka batch', fastest(batches), error(fastest(batches)));
    row(
      '… native',
      seconds(native1.seconds),
      error(native1),
      ratio(fastest(batches).seconds / native1.seconds, '× batch'),
    );

    error = await errorAgainstLongDouble('connections');
    const expansions = [native, chromium].map((ask) => ours(ask, 'expand', 30));
    const results = await race([
      ...expansions,
      ...both('connections', CONNECTIONS),
      ...[1, ...WIDTHS].map((lanes) => theirs('connections', CONNECTIONS, lanes)),
    ]);
    [, , native1, native2, browser1, browser2, scalar, ...batches] = results;
    B = fastest(batches).seconds;
    const residual = ({ values }) => `residual ${values[1].toExponential(1)}`;
    S = scalar.seconds;
    context('45,390 connections, only propagated: heyoka scalar, S', scalar, error(scalar));
    context('… heyoka batch, B', fastest(batches), error(fastest(batches)));
    row(
      '… found, checked and measured: native',
      seconds(native1.seconds),
      residual(native1),
      ratio(native1.seconds / B, 'B'),
    );
    row('… Chromium', seconds(browser1.seconds), residual(browser1), ratio(browser1.seconds / S, 'S'));
    twoThreads('… native', native1, native2);
    twoThreads('… Chromium', browser1, browser2);
    row('… WebAssembly memory', '', '', ratio(browser2.bytes / 1e6, 'MB'));
    row('One order-30 expansion: native', seconds(results[0].seconds), '', ratio(results[0].seconds / B, 'B'));
    row('… Chromium', seconds(results[1].seconds), '', ratio(results[1].seconds / S, 'S'));
  },

  async page() {
    await measureUnits();
    const { beforeFirst, waits, longest } = await measurePage(browser);
    table('Work', 'Time', 'Ratio');
    for (const [key, work] of [
      ['drawn', 'A new energy until 500 checked connections are drawn'],
      ['ready', '… until all is ready'],
    ]) {
      const times = waits.map((rounds) => median(rounds.map((wait) => wait[key])));
      row(`${work}: median of the nine`, seconds(median(times)), ratio(median(times) / S, 'S'));
      row('… the slowest', seconds(Math.max(...times)), ratio(Math.max(...times) / S, 'S'));
    }
    row(
      'Transferred by a host that compresses nothing, before the first connections',
      '',
      ratio(beforeFirst / 1e6, 'MB'),
    );
    row('Longest script on the main thread', '', ratio(longest, 'ms'));
  },

  async slider() {
    await measureUnits();
    const { drags, bytes } = await measureDrags(browser, [-1.585, -1.575, -1.56], 300);
    table('A drag from', 'New pictures', 'Frames of playing', 'Ratio', 'Letting go until checked', 'Longest script');
    for (const { energy, pictures, frames, checked, longest } of drags) {
      row(
        energy,
        pictures,
        frames,
        (pictures / frames).toFixed(2),
        `${seconds(checked)}, ${ratio(checked / S, 'S')}`,
        `${longest.toFixed(0)} ms`,
      );
    }
    console.log(`\nWebAssembly memory after five minutes of dragging: ${ratio(bytes / 1e6, 'MB')}.`);
  },

  async portraits() {
    const energies = [-1.585, -1.575, -1.569, -1.56, -1.552];
    const times = await measurePortraits(browser, energies);
    table('Energy', 'Until the set', 'Until both portraits', 'Ratio');
    for (const [index, { connections, ends }] of times.entries())
      row(energies[index], seconds(connections), seconds(ends), ratio(ends / connections, '×'));
  },

  async orbits() {
    await measureUnits();
    // Each family with a period that it has in every system, nondimensional.
    const families = [
      ...['L1', 'L2'].flatMap((point) => [
        [`${point}:planar-lyapunov`, 5],
        [`${point}:vertical-lyapunov`, 5],
        [`${point}:southern-halo`, 2.2],
        [`${point}:axial`, point === 'L1' ? { 'earth-moon': 4, other: 4.14 } : { 'earth-moon': 4.4, other: 4.22 }],
      ]),
      ['L2:southern-butterfly', 4],
      ['dro', 3],
      ['dpo', 3],
    ];
    table('System', 'Gateway', 'The slowest member', 'Ratio', 'The slowest family', 'Ratio');
    for (const [system, days] of Object.entries(TIME_UNITS_DAYS)) {
      const slowest = async (places) => {
        const results = await race(
          places.map((place) => ours(native, `orbit ${place} ${system}`, 1)),
          5,
        );
        const time = Math.max(...results.map((result) => result.seconds));
        const place = places[results.findIndex((result) => result.seconds === time)];
        return [`${place.replace(/:period.*/, '')}, ${seconds(time)}`, ratio(time / B, 'B')];
      };
      const sized = families.map(
        ([key, period]) => `${key}:period=${days * (period[system] ?? period.other ?? period)}`,
      );
      const gateway = system === 'earth-moon' ? (await slowest(['gateway'])).join(', ').slice('gateway, '.length) : '';
      row(system, gateway, ...(await slowest(sized)), ...(await slowest(families.map(([key]) => key))));
    }
  },

  async flights() {
    await measureUnits();
    table('Work', 'Native', 'Ratio', 'Chromium', 'Ratio');
    for (const [work, name, energy] of [
      ['The free routes of the L2 halo at C = 3.15, labeled', 'halo-routes', -1.575],
      ['… at C = 3.12', 'halo-routes', -1.56],
      ['A route with one crossing into the real sky', 'ephemeris', -1.575],
      ['… with five', 'ephemeris', -1.585],
    ]) {
      const [here, there] = await race(
        [native, chromium].map((ask) => ours(ask, name, 20, 1, energy)),
        3,
      );
      row(
        work,
        seconds(here.seconds),
        ratio(here.seconds / B, 'B'),
        seconds(there.seconds),
        ratio(there.seconds / S, 'S'),
      );
    }
  },

  async burns() {
    await measureUnits();
    table('From', 'To', 'Within', 'One burn', 'Two', 'Three', 'First answers on the page');
    for (const [from, to, days] of [
      ['L2:northern-halo:20000', 'L1:northern-halo:25000'],
      ['L1:planar-lyapunov:C=3.1338', 'L2:planar-lyapunov:C=3.1626', 45],
      ['L2:southern-halo:15250', 'gateway', 30],
      ['L2:southern-halo:15250', 'gateway'],
      ['gateway', 'dro:70000', 40],
      ['dro:30000', 'dro:70000', 20],
    ]) {
      const name = ['transfer', from, to, days].join(' ').trim();
      // With no number of burns, one burn is sought and two are glanced at.
      const counts = to.startsWith('dro') ? [2, 3] : [0, 2, 3];
      const results = await race(
        counts.map((burns) => ours(native, name, burns)),
        3,
      );
      const cells = results.map((result) => `${seconds(result.seconds)}, ${ratio(result.seconds / B, 'B')}`);
      const limit = days ? `&longest-flight=${days}` : '';
      const first = await measureFirstTransfers(browser, `departure=${from}&arrival=${to}${limit}&burns=2`);
      const within = days ? `${days} days` : 'the default';
      row(from, to, within, ...['', ...cells].slice(-3), `${seconds(first)}, ${ratio(first / S, 'S')}`);
    }
  },

  async legs() {
    await measureUnits();
    table('Stops', 'Cost', 'Time', 'Ratio');
    for (const stops of [
      'earth:185~L2:southern-halo:15250',
      'earth:185~L1:northern-halo:20000',
      'earth:185~gateway',
      'gateway~moon:100:i=90',
      'L2:northern-halo:8000~moon:100',
      'moon:100~earth:entry',
      'artemis',
      'genesis',
      'gateway',
    ]) {
      const [result] = await race([ours(native, `mission ${stops}`, 1)], 3);
      const cost = `${Math.round(result.values[0]).toLocaleString('en')} m/s`;
      row(stops.replace('~', ' to '), cost, seconds(result.seconds), ratio(result.seconds / B, 'B'));
    }
  },

  async chains() {
    await measureUnits();
    table('Work', 'C', 'From', 'To', 'Found', 'Time', 'Ratio');
    for (const [command, jacobi, from, to] of [
      ['routes', 3.165, 'lissajous:13000', 'southern-quasi-halo:15500'],
      ['routes', 3.15, 'lissajous:18000', 'lissajous:30000'],
      ['routes', 3.13, 'northern-quasi-halo:37500', 'northern-quasi-halo:39500'],
      ['chain', 3.165, 'L2:lissajous:5000', 'L2:lissajous:14000'],
      ['chain', 3.165, 'L1:northern-halo', 'L1:southern-quasi-halo:17000'],
      ['chain', 3.15, 'L1:northern-halo', 'L1:southern-quasi-halo:27000'],
      ['chain', 3.14, 'L2:northern-halo', 'L2:southern-quasi-halo:25000'],
    ]) {
      const [result] = await race([ours(native, `${command} ${from} ${to}`, 5, 1, -jacobi / 2)], 5);
      const [work, found] = command === 'routes' ? ['Up to five crossings', 'routes'] : ['A chain', 'hops'];
      row(
        work,
        jacobi,
        from,
        to,
        `${result.values[0]} ${found}`,
        seconds(result.seconds),
        ratio(result.seconds / B, 'B'),
      );
    }
  },

  tori: printed(process.env.TORI),
  missions: printed(process.env.MISSIONS),
  transfers: printed(process.env.TRANSFERS),
  sky: printed(process.env.SKY),

  async dates() {
    await measureUnits();
    table('The strip of a month’s dates', 'Time', 'Ratio');
    for (const keys of ['jacobi=3.15', 'jacobi=3.12', 'energy=-1.585']) {
      const [result] = await race([async () => ({ seconds: await measureMonth(browser, keys) })], 3);
      row(`\`${keys}\``, seconds(result.seconds), ratio(result.seconds / S, 'S'));
    }
  },

  async around() {
    await measureUnits();
    table('1,000 connections at comet Oterma’s energy', 'Time', 'Ratio');
    for (const [work, name] of [
      ['Inside, 3:2', 'interior'],
      ['Outside, 2:3', 'exterior'],
    ]) {
      const [result] = await race([ours(native, name, 1000)], 3);
      row(work, seconds(result.seconds), ratio(result.seconds / B, 'B'));
    }
  },

  async tangled() {
    await measureUnits();
    table('Request', 'Status', 'Pieces', 'Largest residual', 'Time', 'Ratio', 'The first 200');
    for (const link of [
      'jacobi=3.13&crossings=3',
      'jacobi=3.165&crossings=5',
      'jacobi=3.15&crossings=3',
      'system=sun-jupiter&jacobi=3.03&jacobi-convention=koon&from=L1&to=L2&crossings=3',
      'system=sun-earth&jacobi=3.0008&via=exterior',
      'jacobi=3.15&from=L2&to=L2',
    ]) {
      const [whole, first] = await race([ours(native, `set ${link}`, 1), ours(native, `first ${link}`, 200)], 3);
      const [, pieces, residual, status] = whole.values;
      const ratios = [whole, first].map((result) => ratio(result.seconds / B, 'B'));
      const name = ['closed', 'cut', 'partial', 'sampled', 'empty'][status];
      row(`\`${link}\``, name, pieces, residual.toExponential(1), seconds(whole.seconds), ...ratios);
    }
  },

  whole: printed(process.env.WHOLE),

  async scaling() {
    table('Work', 'Time', 'Ratio');
    for (const [work, name, size] of [
      ['connections', 'connections', CONNECTIONS],
      ['mesh points', 'mesh-L1', 200_000],
    ]) {
      const [few, many] = await race([ours(native, name, size), ours(native, name, 10 * size)], 3);
      row(
        `Ten times ${size.toLocaleString('en')} ${work}`,
        seconds(many.seconds),
        ratio(many.seconds / few.seconds, '×'),
      );
    }
  },

  async fates() {
    await measureUnits();
    table('Work', 'Time', 'Ratio', 'Against heyoka');
    for (const [name, count, what] of [
      ['connections', 1000, 'checked'],
      ['connections', 20_000, 'checked'],
      ['labeled', 20_000, 'checked and labeled'],
    ]) {
      const [low, high] = await race(
        [-1.574, -1.56].map((energy) => ours(native, name, count, 1, energy)),
        3,
      );
      const work = `${count.toLocaleString('en')} ${what} at −1.56; at −1.574, ${seconds(low.seconds)}`;
      row(work, seconds(high.seconds), ratio(high.seconds / low.seconds, '×'), ratio(high.seconds / B, 'B'));
    }
    const atlas = await ours(native, 'atlas', 1)();
    row('The Earth–Moon atlas', seconds(atlas.seconds), '', ratio(atlas.seconds / B, 'B'));
  },

  async paper() {
    table("The paper's workload", 'Ours', 'On one thread', "The paper's processor time");
    for (const [work, name, size, energy, published] of [
      ["L1's mesh of 12,155 points", 'mesh-L1', 12_155, -1.586, '94 s'],
      ["L1's mesh of 2,049,031", 'mesh-L1', 2_049_031, -1.585, '16,106 s'],
      ["L2's mesh of 826,599", 'mesh-L2', 826_599, -1.585, '6,742 s'],
      ['45,390 connections', 'connections', CONNECTIONS, -1.585, '17,628 s'],
    ]) {
      const result = await ours(native, name, size, 1, energy)();
      row(work, result.values[0].toLocaleString('en'), seconds(result.seconds), published);
    }
  },

  tracks: printed(process.env.TRACKS),
  meshing: printed(process.env.MESHING),
  sweep: printed(process.env.SWEEP),
};

try {
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores; Chromium ${browser.version()}; heyoka ${version}, in batches of ${WIDTHS.join(' or ')}`,
  );
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, part))
      throw new Error(`there is no part "${part}": choose among ${Object.keys(PARTS).join(', ')}`);
    await PARTS[part]();
  }
} finally {
  [native, peer, chromium].forEach((contestant) => contestant.close());
  await browser.close();
}
