// The routes in the rotating frame.

import { coloring, css, darkScheme, ramp, theme } from '../shared/colors.js';
import { blank, create, find, follow, oncePerFrame } from '../shared/dom.js';
import { savePng } from '../shared/save.js';
import { Camera } from './camera.js';
import { flatPainter, webGlPainter } from './curves.js';
import { drawCraft, drawForbidden, drawNames, drawRoute } from './scenery.js';

/** How near the pointer must be to a route, and how far it may move during a click, in pixels. */
const PICKING_DISTANCE = 9;
const CLICK_DISTANCE = 5;

/** @param {import('../shared/dom.js').App} app */
export function mountScene({ link, model, explorer }) {
  const element = find('#scene');
  const [behind, inFront] = [create('canvas'), create('canvas')];
  let painter = flatPainter();
  element.append(behind, painter.canvas, inFront);

  /** @returns {import('./curves.js').Curve[]} */
  function curves() {
    const [{ picture, selection, torus, highlight }, colors] = [model.parts, theme()];
    const property = picture && coloring(picture, link);
    const bundle = picture?.curves.map((positions, index) => {
      return {
        positions,
        color: css(ramp(property?.fraction(picture.marks, index) ?? 0)),
        alpha: highlight?.curves.length ? 0.08 : 0.42,
      };
    });
    const chosen = highlight?.curves.map((positions, index) => ({
      positions,
      color: css(ramp(property?.fraction(highlight.marks, index) ?? 0)),
      alpha: highlight.curves.length > 20 ? 0.5 : 1,
    }));
    return [
      ...(selection?.orbits.map((positions, side) => ({
        positions,
        color: colors.ends[side],
        alpha: 0.55,
        width: 1,
      })) ?? []),
      ...(bundle ?? []),
      ...(chosen ?? []),
      ...(torus ? [{ positions: torus.curve, color: colors.torus, alpha: 0.7 }] : []),
    ];
  }

  const layers = {
    behind() {
      const { backdrop } = model.parts;
      if (backdrop) drawForbidden(blank(behind), camera, backdrop, theme());
    },
    curves() {
      const { backdrop, picture } = model.parts;
      if (backdrop) painter.draw(camera, curves(), backdrop.system.radius);
      element.dataset.drawn = picture ? `${picture.set.energy} ${picture.count}` : '';
    },
    inFront() {
      const [{ backdrop, selection, hover, flown, highlight }, context, colors] = [
        model.parts,
        blank(inFront),
        theme(),
      ];
      if (highlight?.orbit) drawRoute(context, camera, { curve: highlight.orbit }, { color: colors.torus, width: 2.5 });
      if (hover) drawRoute(context, camera, hover, { color: colors.torus, width: 2 });
      if (selection) drawRoute(context, camera, selection, { color: colors.ink, width: 2.5 });
      if (backdrop) drawNames(context, camera, backdrop, colors);
      if (selection) drawCraft(context, camera, selection, flown, colors);
    },
  };
  /** @type {Set<() => void>} */
  const stale = new Set();
  const flush = oncePerFrame(() => {
    camera.fit();
    stale.forEach((draw) => draw());
    stale.clear();
  });
  /** @param {(() => void)[]} some */
  function redraw(some = Object.values(layers)) {
    some.forEach((draw) => stale.add(draw));
    flush();
  }
  const camera = new Camera(element, link, () => redraw());

  // While a new energy is computed, the processor has better things to do than draw the old curves again.
  const look = () => [link.value('color'), model.parts.backdrop?.system.radius].join();
  let drawnLook = look();
  function redrawIfRestyled() {
    if (look() !== drawnLook) redraw();
    drawnLook = look();
  }
  model.watch(['backdrop'], () => {
    redraw([layers.behind]);
    redrawIfRestyled();
  });
  model.watch(['picture', 'selection', 'torus', 'highlight'], () => redraw([layers.curves]));
  model.watch(['picture', 'error', 'selection', 'hover', 'flown', 'highlight'], () => redraw([layers.inFront]));
  follow(link, redrawIfRestyled);
  darkScheme.addEventListener('change', () => redraw());
  /** @type {Promise<void> | undefined} */
  let upgrade;
  model.watch(['status'], ({ status }) => {
    if (status !== 'ready') return;
    upgrade ??= webGlPainter().then((better) => {
      if (!better) return;
      painter.canvas.replaceWith(better.canvas);
      painter = better;
      painter.canvas.addEventListener('webglcontextrestored', () => redraw());
      layers.curves();
    });
  });
  new ResizeObserver(() => redraw()).observe(element);

  /** @param {MouseEvent} event */
  function routeAt({ offsetX, offsetY }) {
    let [nearest, least] = [-1, PICKING_DISTANCE];
    model.parts.picture?.curves.forEach((positions, index) => {
      for (let point = 0; 3 * point < positions.length; point++) {
        const [x, y] = camera.place(positions, point);
        const distance = Math.abs(x - offsetX) < least ? Math.hypot(x - offsetX, y - offsetY) : least;
        if (distance < least) [nearest, least] = [index, distance];
      }
    });
    return nearest < 0 ? undefined : { index: nearest };
  }

  let pressed = [0, 0];
  element.addEventListener('pointerdown', ({ clientX, clientY }) => (pressed = [clientX, clientY]));
  element.addEventListener('pointerleave', () => explorer.point());
  element.addEventListener('pointermove', (event) => {
    const route = event.buttons === 0 ? routeAt(event) : undefined;
    element.classList.toggle('pointing', Boolean(route));
    explorer.point(route);
  });
  element.addEventListener('click', (event) => {
    const route = Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) < CLICK_DISTANCE && routeAt(event);
    if (route) explorer.choose(route);
  });

  find('#save-scene').addEventListener('click', () => {
    // WebGL's picture can be read only right after it is drawn.
    layers.curves();
    savePng(
      'scene',
      theme().paper,
      [behind, painter.canvas, inFront].map((image) => ({ image, width: behind.width, height: behind.height })),
    );
  });
}
