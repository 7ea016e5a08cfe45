// What the pointer and the keys do in an end's panel. On the set they select a route. Beside it, a drag turns a sphere,
// and a click in a portrait picks the orbit there. Events go in, and changes of the link or calls to the explorer come
// out.

import { shownFor } from '../../state/panels.js';
import { END_LENGTH, MARK_LENGTH, markCount } from '../shared/marks.js';
import { GRIP } from './end-drawing.js';

/** The least that an arrow key moves the selection, in pixels. Chosen by eye, so that each press shows. */
const KEY_DISTANCE = 3;
/** How much a distance that the panel hides counts beside one that it shows. Chosen by eye: more makes a drag stick. */
const HIDDEN_WEIGHT = 0.15;
/** @type {Record<string, number[]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {import('../shared/dom.js').App} app
 * @param {import('./end-panel.js').EndPanel} panel
 */
export function listenToEnd({ link, model, explorer }, panel) {
  const { canvas, side } = panel;
  const choosesOrbits = () => Boolean(shownFor(link).plan);

  /**
   * The listed route for which `cost`, of its pixels and its mark, is least and finite.
   * @param {(pixel: number[], mark: Float32Array) => number} cost
   */
  function cheapestRoute(cost) {
    const marks = model.parts.picture?.marks;
    if (!marks || !panel.lens) return undefined;
    let best;
    let least = Infinity;
    for (let index = 0; index < markCount(marks); index++) {
      const value = cost(panel.lens.mark(marks, index), marks.subarray(MARK_LENGTH * index));
      if (value < least) {
        best = { index };
        least = value;
      }
    }
    return best;
  }

  /**
   * How much a route differs from the selected one in s₃ and s₄, which a portrait hides, in pixels. Many routes share
   * a pixel, and this keeps the selection from jumping among them.
   * @param {Float32Array} mark
   */
  function hiddenDistance(mark) {
    const selected = model.parts.selection?.mark;
    if (!selected || !panel.lens) return 0;
    const s3 = END_LENGTH * side + 2;
    const s4 = s3 + 1;
    return HIDDEN_WEIGHT * panel.lens.scale * Math.hypot(mark[s3] - selected[s3], mark[s4] - selected[s4]);
  }

  /**
   * @param {PointerEvent} event
   * @param {number} reach In pixels.
   */
  function routeAt({ offsetX, offsetY }, reach) {
    if (choosesOrbits() || model.parts.stage === 'bare') return undefined;
    const { picture } = model.parts;
    if (picture && panel.lens?.rotation && picture.set.status !== 'sampled') {
      const onNet = panel.lens.placeAt(picture, [offsetX, offsetY]);
      if (onNet) return onNet;
    }
    return cheapestRoute(([x, y], mark) => {
      const distance = Math.hypot(x - offsetX, y - offsetY);
      return distance < reach ? distance + hiddenDistance(mark) : Infinity;
    });
  }

  /**
   * Makes the orbit at a pixel this end of the routes, or else shows it in the scene.
   * @param {number[]} pixel
   */
  function pickOrbit(pixel) {
    const [s1, s2] = panel.lens?.coordinates(pixel).map((value) => Number(value.toPrecision(4))) ?? [];
    if (choosesOrbits()) explorer.chooseOrbit(side, [s1, s2]);
    else link.update({ torus: `${side}_${s1}_${s2}` });
  }

  /** @param {PointerEvent} event */
  function turnBy({ movementX, movementY }) {
    if (!panel.turn) return;
    const [azimuth, tilt] = panel.turn;
    link.update({ turn: `${Math.round(azimuth + movementX)}_${Math.round(tilt + movementY)}` }, 'turn');
  }

  /** @type {'select' | 'turn' | undefined} */
  let drag;
  canvas.addEventListener('pointerdown', (event) => {
    const route = routeAt(event, GRIP);
    if (route) drag = 'select';
    else if (panel.lens?.rotation) drag = 'turn';
    else drag = undefined;
    canvas.setPointerCapture(event.pointerId);
    if (route) explorer.choose(route);
  });
  /**
   * A finger on the set drags the selection. Anywhere else it scrolls the page.
   * @param {TouchEvent} event
   */
  function holdPage(event) {
    if (drag === 'select') event.preventDefault();
  }
  canvas.addEventListener('touchstart', holdPage, { passive: false });
  canvas.addEventListener('pointermove', (event) => {
    if (drag === 'turn') {
      turnBy(event);
    } else if (drag === 'select') {
      const route = routeAt(event, Infinity);
      if (route) explorer.choose(route);
    }
    explorer.point(drag ? undefined : routeAt(event, GRIP));
  });
  canvas.addEventListener('pointerup', ({ offsetX, offsetY }) => {
    if (!drag) pickOrbit([offsetX, offsetY]);
    drag = undefined;
  });
  canvas.addEventListener('pointercancel', () => {
    drag = undefined;
  });
  canvas.addEventListener('pointerleave', () => explorer.point());

  canvas.addEventListener('keydown', (event) => {
    const { selection } = model.parts;
    const { lens } = panel;
    const start = selection ? lens?.mark(selection.mark) : lens?.center;
    const [x0, y0] = start ?? [];
    if (event.key === 'Enter' && !lens?.rotation) pickOrbit([x0, y0]);
    if (!Object.hasOwn(DIRECTIONS, event.key)) return;
    event.preventDefault();
    const [dx, dy] = DIRECTIONS[event.key];
    const route = cheapestRoute(([x, y], mark) => {
      const isAhead = (x - x0) * dx + (y - y0) * dy > KEY_DISTANCE;
      return isAhead ? Math.hypot(x - x0, y - y0) + hiddenDistance(mark) : Infinity;
    });
    if (route) explorer.choose(route);
  });
}
