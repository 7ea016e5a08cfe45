// The button that moves the slider by itself, for a talk. It goes up from where the slider stands, or from the bottom
// if that is the top. It stops there, at a second press, or when the visitor asks for another energy, system, panel or orbit.

import { find } from '../shared/dom.js';

/** A sweep of the whole slider takes this long, if the routes keep up. Chosen by eye, as slow enough to talk over. */
const SWEEP_MS = 40_000;
/** A frame that was waited for counts as no longer than this, so that the sweep skips nothing. */
const LONGEST_FRAME_MS = 50;

/** @returns {Promise<number>} */
const nextFrame = () => new Promise((resolve) => requestAnimationFrame(resolve));

/**
 * @param {import('../shared/dom.js').App} app
 * @param {HTMLInputElement} slider
 * @param {() => Promise<void>} slide Shows the energy at which the slider stands.
 */
export function mountSweep({ link, explorer }, slider, slide) {
  const button = find('#sweep');
  let sweeps = 0;
  const wanted = () => link.scenarioText() + link.entries(['view', 'departure', 'arrival']);

  function stop() {
    sweeps += 1;
    button.ariaPressed = 'false';
  }

  async function sweep() {
    const own = ++sweeps;
    button.ariaPressed = 'true';
    if (slider.valueAsNumber === 1) slider.valueAsNumber = 0;
    let last = performance.now();
    while (own === sweeps) {
      const shown = slide();
      const asked = wanted();
      await shown;
      const now = await nextFrame();
      if (own !== sweeps) return;
      if (slider.valueAsNumber === 1 || wanted() !== asked) break;
      slider.valueAsNumber += Math.min(Math.max(now - last, 0), LONGEST_FRAME_MS) / SWEEP_MS;
      last = now;
    }
    stop();
    explorer.letGo();
  }

  button.addEventListener('click', () => {
    if (button.ariaPressed !== 'true') return sweep();
    stop();
    return explorer.letGo();
  });
  for (const event of ['pointerdown', 'input']) slider.addEventListener(event, stop);
}
