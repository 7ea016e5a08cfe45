// Runs the page's threaded WebAssembly module in Node. No pool of workers is started, so it computes on this thread alone.

import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * @param {string} folder It holds the module and its bindings.
 * @returns {Promise<typeof import('../pkg/threads/heteroclinic.js')>}
 */
export async function loadModule(folder) {
  // As they load, the bindings listen for a message on a worker's `self`, which Node does not have.
  Object.assign(globalThis, { self: new EventTarget() });
  const bindings = await import(pathToFileURL(resolve(folder, 'heteroclinic.js')).href);
  await bindings.default({ module_or_path: await readFile(join(folder, 'heteroclinic_bg.wasm')) });
  return bindings;
}
