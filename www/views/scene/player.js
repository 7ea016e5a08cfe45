// Flies the craft along the selected route.

import { create, find, spell } from '../shared/dom.js';

/** Seconds on the screen for one unit of time, about four days. */
const PACE = 1.8;

/** @param {import('../shared/dom.js').App} app */
export function mountPlayer({ model }) {
  const [button, scrubber] = [find('#play'), find('#time', HTMLInputElement)];
  let frame = 0;

  function pause() {
    cancelAnimationFrame(frame);
    [frame, button.textContent] = [0, 'Play'];
  }

  function play() {
    let last = performance.now();
    const advance = () => {
      const [now, { selection, flown }] = [performance.now(), model.parts];
      model.set({
        flown: Math.min(1, flown + (now - last) / (1000 * PACE * (selection?.connection.time_of_flight ?? Infinity))),
      });
      last = now;
      if (model.parts.flown < 1) frame = requestAnimationFrame(advance);
      else pause();
    };
    if (model.parts.flown === 1) model.set({ flown: 0 });
    button.textContent = 'Pause';
    advance();
  }

  const toggle = () => (frame ? pause() : play());
  button.addEventListener('click', toggle);
  find('#scene').addEventListener('keydown', (event) => {
    if (event.key !== ' ') return;
    event.preventDefault();
    toggle();
  });
  scrubber.addEventListener('input', () => {
    pause();
    model.set({ flown: scrubber.valueAsNumber });
  });

  // The first route flies once by itself, which shows what the curves are.
  let isFirst = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  model.watch(['selection', 'picture', 'flown'], ({ selection, picture, flown, backdrop }) => {
    find('#player').hidden = !picture?.count;
    if (!selection || !backdrop) return;
    const [size, unit] = backdrop.system.units.time;
    const total = selection.connection.time_of_flight * size;
    const [now, whole] = [(flown * total).toFixed(total < 100 ? 1 : 0), spell(total, total < 100 ? 1 : 0)];
    find('#clock').replaceChildren(now, create('span', {}, ` of ${whole}`), ` ${unit}`);
    Object.assign(scrubber, { valueAsNumber: flown, ariaValueText: `${now} of ${whole} ${unit}` });
    if (isFirst) {
      isFirst = false;
      play();
    }
  });
}
