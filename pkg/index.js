// The npm package. `index.d.ts` documents it.

import start, { Engine } from './single/heteroclinic.js';

/** @import * as Library from './index.js' */

/** One engine keeps the series from call to call. @type {Promise<Engine> | undefined} */
let starting;

/** The WebAssembly module, or its address. Imported names are variables so that bundlers leave them alone. */
async function findModule() {
  const url = new URL('single/heteroclinic_bg.wasm', import.meta.url);
  if (url.protocol === 'file:') {
    // Node cannot fetch a file.
    const files = 'node:fs/promises';
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ files)).readFile(url);
  }
  // @ts-expect-error Vite defines it.
  const vite = import.meta.env;
  if (vite?.DEV && url.pathname.includes('/deps/')) {
    // Vite's development server has moved this script to its cache without the module, so it is asked where that is.
    const request = `${vite.BASE_URL.replace(/\/?$/, '/')}@id/heteroclinic/heteroclinic.wasm?url`;
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ request)).default;
  }
  return url;
}

async function load() {
  await start({ module_or_path: await findModule() });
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

/** @type {typeof Library.trajectoryFile} */
export async function trajectoryFile(set, { select = 'highest', frame = set.frame, ...others } = {}) {
  if (typeof select === 'number' && !(select in set.connections))
    throw new RangeError(`select ${select} is out of range: it must be an index below ${set.connections.length}`);
  const ready = await engine();
  ready.reopen(new TextEncoder().encode(JSON.stringify(set)), () => {});
  const wishes = Object.entries({ frame, ...others }).filter(([, value]) => value !== undefined);
  const connection = ready.connection(
    typeof select === 'number' ? { index: select } : select === 'planar' ? { planar: 0 } : select,
  );
  return new TextDecoder().decode(ready.trajectoryFile(connection, wishes));
}

/** @type {typeof Library.trajectory} */
export async function trajectory(set, options) {
  return parse(await trajectoryFile(set, { ...options, format: 'json' }));
}
