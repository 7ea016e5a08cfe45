// Writes one Earth–Moon expansion for `cargo xtask serve`, by running the page's own WebAssembly module.
//
//     node xtask/expand.js FOLDER POINT FILE
//
// FOLDER holds the threaded module and its bindings, POINT is L1 or L2, and FILE is the expansion file to write. No
// pool of workers is started, so the module computes on this thread alone.

import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { argv } from 'node:process';
import { pathToFileURL } from 'node:url';

const [folder, point, file] = argv.slice(2);

// As they load, the bindings listen for a message on a worker's `self`, which Node does not have.
Object.assign(globalThis, { self: new EventTarget() });

/** @type {typeof import('../pkg/threads/heteroclinic.js')} */
const bindings = await import(pathToFileURL(join(folder, 'heteroclinic.js')).href);
await bindings.default({ module_or_path: await readFile(join(folder, 'heteroclinic_bg.wasm')) });

// A scenario's defaults are the Earth and the Moon, at order 30.
const bytes = new bindings.Engine().expand({}, point, () => {});

// The file gets its name only when it is whole, so that an interrupted run is done again.
await writeFile(`${file}.partial`, bytes);
await rename(`${file}.partial`, file);
