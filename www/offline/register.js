// The page's side of the service worker.

/** A service worker that has not taken over by now is not waited for. */
const TAKEOVER_MS = 4000;
const RELOADED = 'heteroclinic reloaded for isolation';

/** @type {Promise<ServiceWorkerRegistration> | undefined} */
let registering;

/**
 * Threads need two headers that static hosts do not send. The service worker adds them, but only to pages that
 * load after it, so the first visit reloads once. Where any of that is forbidden, the page runs on one thread.
 */
export async function seekIsolation() {
  try {
    registering = navigator.serviceWorker.register('service-worker.js');
    registering.catch(() => {});
    if (crossOriginIsolated) return sessionStorage.removeItem(RELOADED);
    if (window !== top || sessionStorage.getItem(RELOADED)) return;
    await new Promise((resolve, reject) => {
      setTimeout(reject, TAKEOVER_MS);
      registering?.then(() => navigator.serviceWorker.ready).then(resolve, reject);
    });
    sessionStorage.setItem(RELOADED, '1');
    location.reload();
    await new Promise(() => {});
  } catch {
    // There are no service workers here, or no storage.
  }
}

/** Has the rest of the site cached, once the first answer no longer needs the network. */
export function keepForOffline() {
  const pending = registering;
  registering = undefined;
  pending
    ?.then(async (registration) => {
      const ask = () => registration.active?.postMessage('keep');
      await navigator.serviceWorker.ready;
      ask();
      navigator.serviceWorker.addEventListener('controllerchange', ask);
      // Left to itself, a browser may take a day to notice a new build's service worker.
      await registration.update();
    })
    .catch(() => {});
}
