// The npm package. `index.d.ts` documents it.

import start, { Engine } from './single/heteroclinic.js';

/** @import * as Library from './index.js' */

/** One engine keeps the series from call to call. @type {Promise<Engine> | undefined} */
let starting;

/**
 * One of the package's files, or its address. Imported names are variables so that bundlers leave them alone.
 * @param {URL} url
 * @param {string} name What `package.json` exports it as.
 * @returns {Promise<Uint8Array | URL | string>}
 */
async function findFile(url, name) {
  if (url.protocol === 'file:') {
    // Node cannot fetch a file.
    const files = 'node:fs/promises';
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ files)).readFile(url);
  }
  // @ts-expect-error Vite defines it.
  const vite = import.meta.env;
  if (vite?.DEV && url.pathname.includes('/deps/')) {
    // Vite's development server has moved this script to its cache without the file, so it is asked where that is.
    const request = `${vite.BASE_URL.replace(/\/?$/, '/')}@id/heteroclinic/${name}?url`;
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ request)).default;
  }
  return url;
}

async function load() {
  const module = await findFile(new URL('single/heteroclinic_bg.wasm', import.meta.url), 'heteroclinic.wasm');
  await start({ module_or_path: module });
  return new Engine();
}

function engine() {
  starting ??= load();
  starting.catch(() => (starting = undefined));
  return starting;
}

/** A file gives an unknown error as null, which would compare as 0. @param {string} text */
const parse = (text) => JSON.parse(text, (key, value) => (key === 'error_estimate' ? (value ?? Infinity) : value));

/** @type {typeof Library.connections} */
export async function connections(scenario, { onProgress = () => {} } = {}) {
  const ready = await engine();
  ready.compute(JSON.stringify(scenario), onProgress);
  return parse(new TextDecoder().decode(ready.setFile([['frame', scenario.frame ?? 'paper']])));
}

/** An object's fields as the engine's list of settings. @param {object} options */
const settingsOf = (options) =>
  Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => /** @type {[string, string]} */ ([key, Array.isArray(value) ? value.join('_') : String(value)]),
    );

/** @type {typeof Library.routes} */
export async function routes(scenario, query, { onProgress = () => {} } = {}) {
  const ready = await engine();
  return parse(new TextDecoder().decode(ready.routesFile(JSON.stringify(scenario), settingsOf(query), onProgress)));
}

/** @type {typeof Library.transfers} */
export async function transfers(scenario, query, { onProgress = () => {} } = {}) {
  const ready = await engine();
  ready.transfers(JSON.stringify(scenario), settingsOf(query), onProgress);
  return parse(new TextDecoder().decode(ready.transferFile(undefined, [['frame', scenario.frame ?? 'paper']])));
}

/** @type {typeof Library.journeyFile} */
export async function journeyFile(scenario, { exterior, interior, turns, ...options } = {}) {
  const ready = await engine();
  ready.journey(JSON.stringify(scenario), settingsOf({ exterior, interior, turns }), () => {});
  return new TextDecoder().decode(ready.journeyFile(settingsOf({ frame: scenario.frame, ...options })));
}

/** @type {typeof Library.journey} */
export async function journey(scenario, query) {
  return parse(await journeyFile(scenario, { ...query, format: 'json' }));
}

/** @param {Engine} ready */
async function loadEphemeris(ready) {
  if (ready.hasEphemeris()) return;
  const file = await findFile(new URL('de421.bin', import.meta.url), 'de421.bin');
  ready.loadEphemeris(file instanceof Uint8Array ? file : new Uint8Array(await (await fetch(file)).arrayBuffer()));
}

/**
 * Hands a result to the engine, and returns the row of a transfer from 1, or a connection.
 * @param {Engine} ready
 * @param {Library.ConnectionSet | Library.Transfers} result
 * @param {Library.TrajectoryOptions['select']} select
 */
function choose(ready, result, select = 'transfers' in result ? 0 : 'highest') {
  const list = 'transfers' in result ? result.transfers : result.connections;
  if ((typeof select === 'number' || 'transfers' in result) && !(select in list))
    throw new RangeError(`select ${select} is out of range: it must be an index below ${list.length}`);
  const bytes = new TextEncoder().encode(JSON.stringify(result));
  if ('transfers' in result) {
    ready.reopenTransfers(bytes);
    return Number(select) + 1;
  }
  ready.reopen(bytes, () => {});
  if (typeof select === 'number') return ready.connection({ index: select });
  return ready.connection(select === 'planar' ? { planar: 0 } : select);
}

/** @type {typeof Library.trajectoryFile} */
export async function trajectoryFile(
  result,
  { select, frame = result.frame, model = 'circular', turns, ...others } = {},
) {
  if (!['circular', 'ephemeris'].includes(model))
    throw new RangeError(`model ${model} is unknown: it must be circular or ephemeris`);
  const ready = await engine();
  if (model === 'ephemeris') await loadEphemeris(ready);
  const flown = choose(ready, result, select);
  const options = settingsOf({ frame, ...others });
  const decode = (/** @type {Uint8Array} */ bytes) => new TextDecoder().decode(bytes);
  if (model === 'ephemeris') {
    return decode(
      ready.realFile(flown, settingsOf({ epoch: others.epoch, time_system: others.time_system, turns }), options),
    );
  }
  return decode(typeof flown === 'number' ? ready.transferFile(flown, options) : ready.trajectoryFile(flown, options));
}

/** @type {typeof Library.trajectory} */
export async function trajectory(set, options) {
  return parse(await trajectoryFile(set, { ...options, format: 'json' }));
}

/** @type {typeof Library.ephemerisFlight} */
export async function ephemerisFlight(result, options) {
  return parse(await trajectoryFile(result, { ...options, model: 'ephemeris', format: 'json' }));
}
