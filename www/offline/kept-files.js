// Lets the engine's worker read the kept site by itself. Some versions of Firefox, while offline, fail every `fetch` of
// a worker without asking the service worker (Mozilla's bug 2067202).

/** How the names of the service worker's caches start. */
const PREFIX = 'heteroclinic site ';

/** @param {RequestInfo | URL} request */
async function findKept(request) {
  for (const cacheName of await caches.keys()) {
    if (!cacheName.startsWith(PREFIX)) continue;
    const response = await caches.match(request, { cacheName });
    if (response) return response;
  }
}

/** Makes a `fetch` that fails give the kept file. It replaces the global one, which the thread pool's code calls too. */
export function fetchKeptFilesOffline() {
  const fetchOnline = globalThis.fetch;
  globalThis.fetch = async (request, options) => {
    try {
      return await fetchOnline(request, options);
    } catch (error) {
      const kept = await findKept(request).catch(() => undefined);
      if (!kept) throw error;
      return kept;
    }
  };
}
