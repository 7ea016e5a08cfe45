// Throwing a craft by a drag in the scene, while a panel offers that. Where the drag begins is where the craft starts, in the
// plane of the two bodies, and it heads toward the pointer. Both go into the link's `throw`.

import { shownFor } from '../../state/panels.js';

/** A shorter drag, in pixels, keeps the last direction. Chosen by eye, as the tremor of a tap. */
const LEAST_DRAG = 4;

/**
 * @param {import('../shared/dom.js').App} app
 * @param {HTMLElement} element
 * @param {import('./camera.js').Camera} camera
 */
export function listenForThrows({ link }, element, camera) {
  /** @type {{ place: DOMPoint, pixel: DOMPoint } | undefined} */
  let start;

  /** @param {PointerEvent} event */
  function aim({ clientX, clientY, type }) {
    const { left, top } = element.getBoundingClientRect();
    const pixel = new DOMPoint(clientX - left, clientY - top);
    const place = camera.plane.inverse().transformPoint(pixel);
    if (type === 'pointerdown') start = { place, pixel };
    // Seen edge on, the plane has no place under the pointer.
    if (!start || !(Math.hypot(start.place.x, start.place.y) < 1)) return;
    const hasMoved = Math.hypot(pixel.x - start.pixel.x, pixel.y - start.pixel.y) >= LEAST_DRAG;
    const heading = (180 / Math.PI) * Math.atan2(place.y - start.place.y, place.x - start.place.x);
    const direction = hasMoved ? (heading + 360) % 360 : (link.value('throw')?.[2] ?? 0);
    const numbers = [start.place.x.toFixed(4), start.place.y.toFixed(4), direction.toFixed(1)];
    link.update({ throw: numbers.map(Number).join('_'), nudge: undefined, paused: undefined }, 'throw');
  }

  element.addEventListener('pointerdown', (event) => {
    // A second finger makes it a pinch.
    start = undefined;
    if (shownFor(link).throw && event.isPrimary && event.button === 0) aim(event);
  });
  element.addEventListener('pointermove', (event) => start && event.buttons === 1 && aim(event));
}
