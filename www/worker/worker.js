// The worker that owns the engine, so that computing never freezes the page. Each message names one of the functions of
// `calls.js` and carries its argument. The reply is any number of pieces of news, such as progress, and then a result
// or an error. It does one call at a time.

import { load } from '../../pkg/loader.js';
import { fetchKeptFilesOffline } from '../offline/kept-files.js';
import { callsOn } from './calls.js';

/** Reports of one stage are passed on at most this often. Chosen by eye: twenty a second look smooth. */
const REPORT_INTERVAL_MS = 50;

fetchKeptFilesOffline();
const starting = load().then((runtime) => ({ runtime, calls: callsOn(runtime) }));
let running = new AbortController();
let lastReport = { label: '', time: 0 };

/** @param {import('../types.js').Report} progress */
function onProgress(progress) {
  const time = performance.now();
  if (progress.label !== lastReport.label || time - lastReport.time > REPORT_INTERVAL_MS) {
    lastReport = { label: progress.label, time };
    postMessage({ news: { progress } });
  }
}

addEventListener('message', async ({ data: { call, argument } }) => {
  if (call === 'abort') return running.abort();
  running = new AbortController();
  /** @type {import('../types.js').Job} */
  const job = { tell: (news) => postMessage({ news }), onProgress, signal: running.signal };
  try {
    const { calls } = await starting;
    postMessage({
      result: await calls[/** @type {keyof typeof calls} */ (call)](/** @type {never} */ (argument), job),
    });
  } catch (error) {
    const { name, message } = error instanceof Error ? error : new Error(String(error));
    postMessage({ error: { name, message } });
  }
});
