// How a first visit begins: with the Earth and the Moon, to scale, from which the view turns and closes in on the routes. This only
// counts the model's `opening` down, and the camera does the rest. Any touch, key or change of the link ends it at once.

import { find, prefersStillness } from '../shared/dom.js';

/** The two bodies are shown for at least this long, and the move takes this long. Chosen by eye. */
const HOLD_MS = 1600;
const MOVE_MS = 2600;

/** @param {import('../shared/dom.js').App} app */
export function mountOpening({ link, model }) {
  if (!link.isEmpty || prefersStillness()) return;
  const ended = new AbortController();
  function end() {
    ended.abort();
    model.set({ opening: 0 });
  }
  for (const event of ['pointerdown', 'keydown', 'wheel']) addEventListener(event, end, { signal: ended.signal });
  link.addEventListener('change', end, { signal: ended.signal });
  find('#skip').addEventListener('click', end);

  /** @param {number} start */
  function move(start) {
    if (ended.signal.aborted) return;
    const share = (performance.now() - start) / MOVE_MS;
    if (share >= 1) return end();
    model.set({ opening: 1 - share * share * (3 - 2 * share) });
    requestAnimationFrame(() => move(start));
  }

  // Nothing moves until there are routes to close in on, so no drawing holds up their computation.
  /** @type {number | undefined} */
  let shownAt;
  let isDue = false;
  model.set({ opening: 1 });
  model.watch(['backdrop', 'picture', 'error'], ({ backdrop, picture, error }) => {
    if (error) end();
    if (backdrop) shownAt ??= performance.now();
    if (!picture || !shownAt || isDue) return;
    isDue = true;
    setTimeout(() => move(performance.now()), shownAt + HOLD_MS - performance.now());
  });
  model.watch(['opening', 'backdrop'], ({ opening, backdrop }) => {
    document.body.classList.toggle('opening', Boolean(opening));
    find('#skip').hidden = !opening || !backdrop;
  });
}
