// Keeps slow results that hold for every energy, such as the slider's marks, for the next visit. They are kept under
// this build's own folder, whose name changes with its contents, so a later build never takes them for its own.

const CACHE_NAME = 'heteroclinic results';
const FOLDER = new URL('.', import.meta.url).href;
/** The folder of `cargo xtask serve` keeps its name through every edit, so nothing is kept there. */
const IS_PUBLISHED = /\/app-[0-9a-f]{8}\/$/.test(FOLDER);

const openStore = () => (IS_PUBLISHED ? globalThis.caches?.open(CACHE_NAME).catch(() => undefined) : undefined);

/** @type {(kind: string, scenario: object) => string} */
const addressOf = (kind, scenario) => `${FOLDER}${kind}?${encodeURIComponent(JSON.stringify(scenario))}`;

/**
 * @param {string} kind
 * @param {object} scenario
 * @returns {Promise<any>} Nothing if it was not kept, or storage is missing or damaged. That only costs time.
 */
export async function recall(kind, scenario) {
  try {
    return await (await (await openStore())?.match(addressOf(kind, scenario)))?.json();
  } catch {
    return undefined;
  }
}

/**
 * Also forgets what older builds of this site have kept.
 * @param {string} kind
 * @param {object} scenario
 * @param {unknown} result
 */
export async function keep(kind, scenario, result) {
  const store = await openStore();
  if (!store) return;
  const builds = new URL('../app-', FOLDER).href;
  try {
    for (const { url } of await store.keys()) {
      if (url.startsWith(builds) && !url.startsWith(FOLDER)) await store.delete(url);
    }
    await store.put(addressOf(kind, scenario), new Response(JSON.stringify(result)));
  } catch {
    // Storage may be full.
  }
}
