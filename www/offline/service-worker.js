// Adds the headers that give the page shared memory, and keeps the site for use offline. The page and its files are
// answered from the cache or the network. The worker's scope may hold other people's pages too, as on a course site:
// their requests are left to the browser, and their caches are never looked at.
//
// A build's files lie in a folder named after their contents, so old and new can never mix. The page that names
// that folder is cached last, so offline there is always one whole build.

/* global BUILD */
// @ts-expect-error The build defines it.
const { folder, files } = /** @type {{ folder: string, files: string[] }} */ (BUILD);
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const PREFIX = `heteroclinic site ${scope} `;
const CACHE = PREFIX + folder;
/** A page that is not its folder's index says what it is called when it registers this worker. */
const PAGE_NAME = new URLSearchParams(worker.location.search).get('page');
const PAGE_NAMES = PAGE_NAME ? [PAGE_NAME] : ['', 'index.html'];
const PAGE = scope + PAGE_NAMES[0];
/** The folder of any build: around an update, this worker also serves the page of the last build or of the next. */
const BUILD_FOLDER = /^app-[0-9a-f]{8}\//;

worker.addEventListener('install', () => worker.skipWaiting());
worker.addEventListener('activate', (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener('message', (event) => {
  if (event.data === 'keep') event.waitUntil(keepAll().catch(() => {}));
});
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const [name] = request.url.slice(scope.length).split(/[?#]/);
  if (request.mode === 'navigate' && PAGE_NAMES.includes(name)) {
    event.respondWith(answerPage(request).then(withIsolationHeaders));
  } else if (BUILD_FOLDER.test(name)) {
    event.respondWith(answerFile(request).then(withIsolationHeaders));
  }
});

/** @param {Request} request */
async function answerPage(request) {
  try {
    return await fetch(request.url, { cache: 'no-cache', redirect: 'manual' });
  } catch {
    return (await findKept(PAGE)) ?? Response.error();
  }
}

/** @param {Request} request */
async function answerFile(request) {
  // The page asks for a reload when it has found a file damaged.
  if (request.cache === 'reload') {
    await (await caches.open(CACHE)).delete(request.url);
    return fetch(request);
  }
  // The ephemeris is large and seldom wanted, so it is not kept beforehand.
  if (request.url === `${scope}${folder}/de421.bin`)
    await keepFile(await caches.open(CACHE), request.url).catch(() => {});
  return (await findKept(request.url).catch(() => undefined)) ?? fetch(request);
}

async function ownCaches() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX));
}

/** @param {string} url */
async function findKept(url) {
  for (const cacheName of await ownCaches()) {
    const response = await caches.match(url, { cacheName });
    if (response) return response;
  }
}

/** @param {Response} response */
function withIsolationHeaders(response) {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

/**
 * Returns whether the file is kept, which it is not if the host refuses it. Some hosts refuse with a page of their own
 * and the status 200.
 * @param {Cache} cache
 * @param {string} url
 */
async function keepFile(cache, url) {
  if (await cache.match(url)) return true;
  // The browser's own cache saves a second download, but it may hold an old refusal.
  for (const mode of /** @type {const} */ (['force-cache', 'reload'])) {
    const response = await fetch(url, { cache: mode });
    if (response.ok && !response.headers.get('Content-Type')?.startsWith('text/html')) {
      await cache.put(url, response);
      return true;
    }
  }
  return false;
}

/**
 * The page computes the series that it cannot load, and needs only one of the two forms of a WebAssembly module.
 * @param {string} file
 * @param {string[]} refused
 */
function canDoWithout(file, refused) {
  if (file.endsWith('.wasm')) return !refused.includes(`${file}.gzip`);
  return file.endsWith('.hcx') || file.endsWith('.gzip');
}

/** Keeps every file that the host serves. The others are asked for again at the next visit. */
async function keepAll() {
  const cache = await caches.open(CACHE);
  /** @type {string[]} */
  const refused = [];
  for (const file of files) {
    if (!(await keepFile(cache, `${scope}${folder}/${file}`))) refused.push(file);
  }
  // A build that is still being uploaded must not replace one that works.
  const isWhole = refused.every((file) => canDoWithout(file, refused));
  if (!isWhole && (await findKept(PAGE))) return;

  const page = await fetch(PAGE, { cache: 'no-cache' });
  // A newer build is online, and its own service worker will keep it.
  if (!(await page.clone().text()).includes(folder)) return;
  await cache.put(PAGE, page);
  const older = (await ownCaches()).filter((name) => name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}
