// Starts the best form of the WebAssembly module that the browser allows. Call it in a worker: the engine blocks.

/** @typedef {Omit<typeof import('./single/heteroclinic.js'), 'default' | 'initSync'>} Bindings */
/**
 * @typedef {object} Runtime
 * @property {Bindings} bindings
 * @property {WebAssembly.Memory} memory
 * @property {number} threads
 * @property {boolean} isShared Whether other threads can see the memory, and so cancel a computation.
 */

/** A pool worker that fails to start says nothing, so silence this long counts as failure. */
const POOL_TIMEOUT_MS = 15_000;

/** iOS refuses the module's own maximum of a gigabyte. These pages are 16 and 256 MB. */
const SMALL_MEMORY = { initial: 256, maximum: 4096, shared: true };

/**
 * @param {number} [threads] All cores by default.
 * @returns {Promise<Runtime>}
 */
export async function load(threads = navigator.hardwareConcurrency) {
  return (globalThis.crossOriginIsolated && (await loadThreaded(threads).catch(() => undefined))) || loadSingle();
}

/** @param {string} build */
const importBuild = (build) => import(new URL(`${build}/heteroclinic.js`, import.meta.url).href);

/**
 * A build's module. Many hosts do not compress WebAssembly, so the site has its own copy, of well under half the size.
 * @param {string} build
 */
async function fetchModule(build) {
  const url = new URL(`${build}/heteroclinic_bg.wasm`, import.meta.url);
  // That copy may be refused, or replaced by a web page, and not every browser can unpack it.
  return compilePacked(`${url}.gzip`).catch(() => compilePlain(url));
}

/** @param {string} url */
async function compilePacked(url) {
  const unpacker = new DecompressionStream('gzip');
  const { body } = await fetch(url);
  const headers = { 'Content-Type': 'application/wasm' };
  return WebAssembly.compileStreaming(new Response(body?.pipeThrough(unpacker), { headers }));
}

/** @param {URL} url */
async function compilePlain(url) {
  const response = await fetch(url);
  const bytes = new Uint8Array(await response.arrayBuffer());
  if (new TextDecoder().decode(bytes.subarray(0, 4)) !== '\0asm') {
    const answer = response.ok ? 'something else' : `HTTP ${response.status}`;
    throw new Error(`the host must serve .wasm files, but answers ${url.pathname} with ${answer}`);
  }
  return WebAssembly.compile(bytes);
}

/**
 * @param {number} threads
 * @returns {Promise<Runtime>}
 */
async function loadThreaded(threads) {
  /** @type {[typeof import('./threads/heteroclinic.js'), WebAssembly.Module]} */
  const [bindings, module_or_path] = await Promise.all([importBuild('threads'), fetchModule('threads')]);
  const { memory } = await bindings
    .default({ module_or_path })
    .catch(() => bindings.default({ module_or_path, memory: new WebAssembly.Memory(SMALL_MEMORY) }));
  await new Promise((resolve, reject) => {
    setTimeout(reject, POOL_TIMEOUT_MS);
    bindings.initThreadPool(threads).then(resolve, reject);
  });
  return { bindings, memory, threads, isShared: true };
}

/** @returns {Promise<Runtime>} */
async function loadSingle() {
  /** @type {[typeof import('./single/heteroclinic.js'), WebAssembly.Module]} */
  const [bindings, module_or_path] = await Promise.all([importBuild('single'), fetchModule('single')]);
  const { memory } = await bindings.default({ module_or_path });
  return { bindings, memory, threads: 1, isShared: false };
}
