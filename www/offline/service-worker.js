// Adds the headers that give the page shared memory, and keeps the site for use offline. Every request of the page
// passes through here, and is answered from the cache or the network.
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

worker.addEventListener('install', () => worker.skipWaiting());
worker.addEventListener('activate', (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener('message', (event) => event.waitUntil(keepAll().catch(() => {})));
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(scope)) {
    event.respondWith(answer(event.request).then(withIsolationHeaders));
  }
});

/** @param {Request} request */
async function answer(request) {
  if (request.mode === 'navigate') {
    return fetch(request.url, { cache: 'no-cache', redirect: 'manual' }).catch(
      async () => (await caches.match(scope)) ?? Response.error(),
    );
  }
  // The page asks for a reload when it has found a file damaged.
  if (request.cache === 'reload') await (await caches.open(CACHE)).delete(request.url);
  return (await caches.match(request.url).catch(() => undefined)) ?? fetch(request);
}

/** @param {Response} response */
function withIsolationHeaders(response) {
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

async function keepAll() {
  const cache = await caches.open(CACHE);
  for (const url of files.map((file) => `${scope}${folder}/${file}`)) {
    if (!(await cache.match(url))) await cache.add(new Request(url, { cache: 'force-cache' }));
  }
  const page = await fetch(scope, { cache: 'no-cache' });
  // A newer build is online, and its own service worker will keep it.
  if (!(await page.clone().text()).includes(folder)) return;
  await cache.put(scope, page);
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}
