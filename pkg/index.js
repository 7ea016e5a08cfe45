// The npm package. `index.d.ts` documents it.

import start, { Engine } from './single/heteroclinic.js';

/** @import * as Library from './index.js' */

/** One engine keeps the series from call to call. @type {Promise<Engine> | undefined} */
let starting;

async function load() {
  const url = new URL('single/heteroclinic_bg.wasm', import.meta.url);
  // Node cannot fetch a file. The name is a variable so that bundlers for the browser leave it alone.
  const files = 'node:fs/promises';
  const source =
    url.protocol === 'file:' ? (await import(/* webpackIgnore: true */ /* @vite-ignore */ files)).readFile(url) : url;
  await start({ module_or_path: source });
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
