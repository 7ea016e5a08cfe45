// The page's side of the service worker. At the start it registers that worker, which lets the page use threads on any
// static host. Once the first routes are shown, it asks the worker to keep the site for use offline. Where service
// workers are forbidden, the page works without either.

/** A service worker that has not taken over by now is not waited for. Chosen by eye: threads against a late start. */
const TAKEOVER_MS = 4000;
const RELOADED = 'heteroclinic reloaded for isolation';

/** @type {Promise<ServiceWorkerRegistration> | undefined} */
let registering;
let hasAsked = false;

/** A folder can have only one service worker, so one that a neighboring page has put there is left in place. */
async function register() {
  const script = new URL('service-worker.js', location.href);
  const present = await navigator.serviceWorker.getRegistration();
  if (present?.scope === new URL('.', script).href && present.active?.scriptURL.startsWith(script.href) === false) {
    throw new Error('this folder has another service worker');
  }
  const name = location.pathname.split('/').at(-1);
  if (name && name !== 'index.html') script.searchParams.set('page', name);
  return navigator.serviceWorker.register(script);
}

/**
 * Waits for this very worker. `navigator.serviceWorker.ready` would settle for one of an enclosing folder.
 * @param {ServiceWorkerRegistration} registration
 */
async function activated({ installing, waiting, active }) {
  const worker = installing ?? waiting ?? active;
  while (worker && worker.state !== 'activated') {
    await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
  }
}

/**
 * Threads need two headers that static hosts do not send. The service worker adds them, but only to pages that
 * load after it, so the first visit reloads once. Where any of that is forbidden, the page runs on one thread.
 */
export async function seekIsolation() {
  try {
    registering = register();
    registering.catch(() => {});
    if (crossOriginIsolated) return sessionStorage.removeItem(RELOADED);
    if (window !== top || sessionStorage.getItem(RELOADED)) return;
    await new Promise((resolve, reject) => {
      setTimeout(reject, TAKEOVER_MS);
      registering?.then(activated).then(resolve, reject);
    });
    sessionStorage.setItem(RELOADED, '1');
    location.reload();
    await new Promise(() => {});
  } catch {
    // There are no service workers here, or no storage.
  }
}

/** Has the rest of the site cached, once the first answer no longer needs the network. */
export async function keepForOffline() {
  const registration = await registering?.catch(() => undefined);
  if (!registration || hasAsked) return;
  hasAsked = true;
  // Left to itself, a browser may take a day to notice a new build. Only that build's own worker knows its files.
  await registration.update().catch(() => {});
  (registration.installing ?? registration.waiting ?? registration.active)?.postMessage('keep');
}
