// Writes one Earth–Moon expansion for `cargo xtask serve`, by running the page's own WebAssembly module.
//
//     node xtask/expand.js FOLDER POINT FILE
//
// FOLDER holds the threaded module and its bindings, POINT is L1 or L2, and FILE is the expansion file to write.

import { rename, writeFile } from 'node:fs/promises';
import { argv } from 'node:process';
import { loadModule } from './module.js';

const [folder, point, file] = argv.slice(2);

const bindings = await loadModule(folder);

// A scenario's defaults are the Earth and the Moon, at order 30.
const bytes = new bindings.Engine().expand({}, point, () => {});

// The file gets its name only when it is whole, so that an interrupted run is done again.
await writeFile(`${file}.partial`, bytes);
await rename(`${file}.partial`, file);
