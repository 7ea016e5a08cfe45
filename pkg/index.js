// The npm package. `index.d.ts` documents it.

import start, { Engine } from './single/heteroclinic.js';

/** @import * as Library from './index.js' */
/** @import { Order } from './single/heteroclinic.js' */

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

/** @param {Uint8Array} bytes */
const decode = (bytes) => new TextDecoder().decode(bytes);

/** An object's fields as the engine's keys and texts. @param {object} options */
const keysOf = (options) =>
  Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => /** @type {[string, string]} */ ([key, Array.isArray(value) ? value.join('_') : String(value)]),
    );

/** @type {(command: string, scenario: Library.Scenario, options: object) => Order} */
const orderOf = (command, scenario, options) => ({
  command,
  scenario: JSON.stringify(scenario),
  keys: keysOf(options),
});

/** @type {typeof Library.connections} */
export async function connections(scenario, { onProgress = () => {} } = {}) {
  const ready = await engine();
  ready.compute(JSON.stringify(scenario), onProgress);
  return parse(decode(ready.setFile(keysOf({ frame: scenario.frame }))));
}

/** @type {typeof Library.routes} */
export async function routes(scenario, query, { onProgress = () => {} } = {}) {
  return parse(decode((await engine()).routesFile(orderOf('routes', scenario, query), onProgress)));
}

/** @type {typeof Library.transfers} */
export async function transfers(scenario, query, { onProgress = () => {} } = {}) {
  const ready = await engine();
  ready.transfers(orderOf('transfer', scenario, query), onProgress);
  return parse(decode(ready.transfersFile(keysOf({ frame: scenario.frame }))));
}

/**
 * The text of any flight's file, or the bytes of its SPICE kernel.
 * @param {Order} order
 * @param {(ready: Engine) => void} [reopen] Hands the engine the result or the file that the flight is taken from.
 * @returns {Promise<any>} `index.d.ts` says which.
 */
async function flightFile(order, reopen) {
  const ready = await engine();
  if (ready.lacksEphemeris(order) || (order.command === 'track' && !ready.hasEphemeris())) {
    const file = await findFile(new URL('de421.bin', import.meta.url), 'de421.bin');
    ready.loadEphemeris(file instanceof Uint8Array ? file : new Uint8Array(await (await fetch(file)).arrayBuffer()));
  }
  // Nothing is awaited from here on, so no other call can replace that result.
  reopen?.(ready);
  const bytes = ready.flightFile(order);
  return decode(bytes.subarray(0, 7)) === 'DAF/SPK' ? bytes : decode(bytes);
}

/** @type {typeof Library.orbits} */
export async function orbits(scenario, place) {
  return parse(decode((await engine()).orbitsFile(orderOf('orbit', scenario, { place }))));
}

/** @type {typeof Library.orbitFile} */
export async function orbitFile(scenario, place, options = {}) {
  return flightFile(orderOf('orbit', scenario, { ...options, place }));
}

/** @type {typeof Library.chainFile} */
export async function chainFile(scenario, options) {
  return flightFile(orderOf('chain', scenario, options));
}

/** @type {typeof Library.chain} */
export async function chain(scenario, query) {
  return parse(await chainFile(scenario, { ...query, format: 'json' }));
}

/** @type {typeof Library.missionFile} */
export async function missionFile(scenario, stops, options = {}) {
  const texts = [stops].flat().map((stop) => (Array.isArray(stop) ? stop.join('_') : stop));
  return flightFile(orderOf('mission', scenario, { ...options, stops: texts.join('~') }));
}

/** @type {typeof Library.mission} */
export async function mission(scenario, stops, query = {}) {
  return parse(await missionFile(scenario, stops, { ...query, format: 'json' }));
}

/** @type {typeof Library.journeyFile} */
export async function journeyFile(scenario, options = {}) {
  return flightFile(orderOf('journey', scenario, options));
}

/** @type {typeof Library.journey} */
export async function journey(scenario, query) {
  return parse(await journeyFile(scenario, { ...query, format: 'json' }));
}

/** @type {typeof Library.trajectoryFile} */
export async function trajectoryFile(result, { select, ...options } = {}) {
  if (options.model !== undefined && !['circular', 'ephemeris'].includes(options.model))
    throw new RangeError(`model ${options.model} is unknown: it must be circular or ephemeris`);
  const isSet = 'connections' in result;
  // The points of the trade that are not among the transfers come after them.
  const trade = isSet ? [] : (result.trade ?? []).filter(({ row }) => row > result.transfers.length);
  const list = isSet ? result.connections : [...result.transfers, ...trade];
  const chosen = select ?? (isSet ? 'highest' : 0);
  if ((typeof chosen === 'number' || !isSet) && !(chosen in list))
    throw new RangeError(`select ${chosen} is out of range: it must be an index below ${list.length}`);
  // The engine counts rows from 1.
  const keys = { ...options, select: typeof chosen === 'number' ? chosen + 1 : chosen };
  const bytes = new TextEncoder().encode(JSON.stringify(result));
  return flightFile(orderOf(isSet ? 'trajectory' : 'transfer', result.scenario, keys), (ready) =>
    isSet ? ready.reopen(bytes, () => {}) : ready.reopenTransfers(bytes),
  );
}

/** @type {typeof Library.trajectory} */
export async function trajectory(set, options) {
  return parse(await trajectoryFile(set, { ...options, format: 'json' }));
}

/** @type {typeof Library.ephemerisFlight} */
export async function ephemerisFlight(result, options) {
  return parse(await trajectoryFile(result, { ...options, model: 'ephemeris', format: 'json' }));
}

/** @type {typeof Library.trackFile} */
export async function trackFile(file, options = {}) {
  const bytes = typeof file === 'string' ? new TextEncoder().encode(file) : file;
  return flightFile(orderOf('track', {}, options), (ready) => ready.openTrack(bytes));
}

/** @type {typeof Library.track} */
export async function track(file, options) {
  return parse(await trackFile(file, { ...options, format: 'json' }));
}
