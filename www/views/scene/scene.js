// The scene: the routes in space, seen from the frame that turns with the two bodies.
//
// It is three canvases on top of each other. Behind is the region that the craft has too little energy to enter, in the
// middle are the many thin curves, and in front are the bold routes, the names and the craft. Each is drawn again only
// when a part of the model that it shows has changed.

import { coloring, css, darkScheme, ramp, theme } from '../shared/colors.js';
import { create, find, follow, oncePerFrame } from '../shared/dom.js';
import { blank } from '../shared/pen.js';
import { savePng } from '../shared/save.js';
import { Camera } from './camera.js';
import { BODY_COLOR, flatPainter } from './curves.js';
import { flightOf } from './flight.js';
import { listenToScene } from './picking.js';
import { drawBurn, drawCraft, drawForbidden, drawLegs, drawNames, drawRoute } from './scenery.js';

/** @import { App } from '../shared/dom.js' */
/** @import { Curve, Painter } from './curves.js' */

/** How opaque each kind of curve is. Chosen by eye, so that a bundle shows its depth and chosen routes stand out. */
const ALPHA = { orbit: 0.55, route: 0.42, routeBehindChosen: 0.08, manyChosen: 0.5, fewChosen: 1, torus: 0.7 };
/** Up to so many chosen routes can be told apart when opaque. Chosen by eye. */
const FEW_ROUTES = 20;

/**
 * The thin curves, in the order in which they are drawn.
 * @param {App} app
 */
function curvesOf({ link, model }) {
  const { picture, forecast, selection, torus, highlight, transfers, real } = model.parts;
  const colors = theme();
  if (transfers)
    return (transfers.list?.orbits ?? []).map((positions, side) => ({ positions, color: colors.ends[side], alpha: 1 }));
  const routes = forecast ?? picture;
  const property = routes && coloring(routes, link);
  /** @type {Curve[]} */
  const curves = [];
  /** @type {(routes: { curves: import('../../types.js').RouteCurve[] }, alpha: number) => void} */
  const addRoutes = (routes, alpha) => {
    for (const curve of routes.curves) {
      curves.push({ positions: curve.positions, color: css(ramp(property?.fractionOfCurve(curve) ?? 0)), alpha });
    }
  };

  // Everything else belongs to the energy that the slider has left.
  if (forecast) {
    addRoutes(forecast, ALPHA.route);
    return curves;
  }
  for (const [side, positions] of (selection?.orbits ?? []).entries()) {
    curves.push({ positions, color: colors.ends[side], alpha: ALPHA.orbit });
  }
  if (picture) addRoutes(picture, highlight?.curves.length || real?.view ? ALPHA.routeBehindChosen : ALPHA.route);
  if (highlight) addRoutes(highlight, highlight.curves.length > FEW_ROUTES ? ALPHA.manyChosen : ALPHA.fewChosen);
  if (torus) curves.push({ positions: torus.curve, color: colors.torus, alpha: ALPHA.torus });
  return curves;
}

/** @returns {Promise<Painter | undefined>} None where there is no WebGL, or its code cannot be loaded. */
async function loadWebGlPainter() {
  const canvas = create('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  if (!context) return undefined;
  const module = await import('./webgl.js').catch(() => undefined);
  return module?.withWebGl(canvas, context, BODY_COLOR);
}

/** @param {App} app */
export function mountScene(app) {
  const { link, model } = app;
  const element = find('#scene');
  const behind = create('canvas');
  const inFront = create('canvas');
  let painter = flatPainter();
  element.append(behind, painter.canvas, inFront);

  const layers = {
    behind() {
      const { backdrop, transfers } = model.parts;
      const context = blank(behind);
      // A transfer has two energies of its own, and neither need be the slider's.
      if (backdrop && !transfers) drawForbidden(context, camera, backdrop, theme());
    },
    curves() {
      const { backdrop, picture, forecast } = model.parts;
      if (backdrop) painter.draw(camera, curvesOf(app), backdrop.system.radius);
      element.dataset.drawn = picture && !forecast ? `${picture.set.energy} ${picture.count}` : '';
      const energy = forecast ? forecast.energy : picture?.set.energy;
      document.body.dataset.drawnEnergy = (forecast ?? picture)?.curves.length ? String(energy) : '';
    },
    inFront() {
      const { backdrop, forecast, hover, flown, highlight, transfers, transfer, real } = model.parts;
      const [flight, ideal] = [flightOf(model.parts), flightOf({ ...model.parts, real: undefined })];
      const context = blank(inFront);
      const colors = theme();
      if (highlight?.orbit && !forecast)
        drawRoute(
          context,
          camera,
          { curve: highlight.orbit },
          { color: real?.view ? colors.soft : colors.torus, width: 2.5 },
        );
      if (hover) drawRoute(context, camera, hover, { color: colors.torus, width: 2 });
      if (transfer) drawLegs(context, camera, transfer, colors);
      else if (ideal) drawRoute(context, camera, ideal, { color: colors.ink, width: 2.5 });
      if (real?.view) drawRoute(context, camera, real.view, { color: colors.torus, width: 2 });
      if (backdrop)
        drawNames(
          context,
          camera,
          { system: backdrop.system, hasWall: !transfers && backdrop.forbidden.length > 0 },
          colors,
        );
      if (transfer) drawBurn(context, camera, transfer, colors);
      if (flight) drawCraft(context, camera, flight, flown, colors);
    },
  };
  /** @type {Set<() => void>} */
  const stale = new Set();
  const flush = oncePerFrame(() => {
    camera.fit();
    for (const draw of stale) draw();
    stale.clear();
  });
  /** @param {(() => void)[]} some */
  function redraw(some = Object.values(layers)) {
    for (const draw of some) stale.add(draw);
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
  model.watch(['picture', 'forecast', 'selection', 'torus', 'highlight'], () => redraw([layers.curves]));
  model.watch(['picture', 'forecastRoute', 'error', 'selection', 'hover', 'flown', 'highlight'], () =>
    redraw([layers.inFront]),
  );
  model.watch(['transfers', 'transfer', 'real'], () => redraw());
  follow(link, redrawIfRestyled);
  darkScheme.addEventListener('change', () => redraw());

  async function switchToWebGl() {
    const better = await loadWebGlPainter();
    if (!better) return;
    painter.canvas.replaceWith(better.canvas);
    painter = better;
    painter.canvas.addEventListener('webglcontextrestored', () => redraw());
    layers.curves();
  }
  let hasTriedWebGl = false;
  model.watch(['status'], ({ status }) => {
    if (status !== 'ready' || hasTriedWebGl) return;
    hasTriedWebGl = true;
    switchToWebGl();
  });
  new ResizeObserver(() => redraw()).observe(element);

  listenToScene(app, element, camera);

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
