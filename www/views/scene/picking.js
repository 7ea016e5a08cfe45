// Pointing at a route in the scene, and clicking it. The pointer's pixel goes in, and the explorer is told of the
// nearest drawn route, if one is near enough. A drag turns the camera instead, and selects nothing.

import { hidesSet } from './flight.js';

/** How near the pointer must be to a route, and how far it may move during a click, in pixels. Chosen by eye. */
const PICKING_DISTANCE = 9;
const CLICK_DISTANCE = 5;

/**
 * @param {import('../shared/dom.js').App} app
 * @param {HTMLElement} element
 * @param {import('./camera.js').Camera} camera
 */
export function listenToScene({ model, explorer }, element, camera) {
  /** @param {MouseEvent} event */
  function routeAt({ offsetX, offsetY }) {
    const { picture, forecast, stage } = model.parts;
    const isHidden = forecast || hidesSet(model.parts) || stage || camera.framing.spin > 0;
    const curves = isHidden ? [] : (picture?.curves ?? []);
    let nearest;
    let least = PICKING_DISTANCE;
    for (const [index, { positions }] of curves.entries()) {
      for (let point = 0; 3 * point < positions.length; point++) {
        const [x, y] = camera.place(positions, point);
        // Most points are ruled out without the cost of a root.
        if (Math.abs(x - offsetX) >= least) continue;
        const distance = Math.hypot(x - offsetX, y - offsetY);
        if (distance < least) {
          nearest = { curve: index };
          least = distance;
        }
      }
    }
    return nearest;
  }

  let pressed = { x: 0, y: 0 };
  element.addEventListener('pointerdown', ({ clientX, clientY }) => {
    pressed = { x: clientX, y: clientY };
  });
  element.addEventListener('pointerleave', () => explorer.point());
  element.addEventListener('pointermove', (event) => {
    const route = event.buttons === 0 ? routeAt(event) : undefined;
    element.classList.toggle('pointing', Boolean(route));
    explorer.point(route);
  });
  element.addEventListener('click', (event) => {
    if (Math.hypot(event.clientX - pressed.x, event.clientY - pressed.y) >= CLICK_DISTANCE) return;
    const route = routeAt(event);
    if (route) explorer.choose(route);
  });
}
