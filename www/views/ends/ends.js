// The departure and arrival panels, linked to each other and to the scene.

import { shownFor } from '../../state/tour-steps.js';
import { MARK, coloring, darkScheme, theme } from '../shared/colors.js';
import { blank, choiceButtons, create, find, follow, oncePerFrame } from '../shared/dom.js';
import { disk, label } from '../shared/pen.js';
import { savePng } from '../shared/save.js';
import { EndLens, drawDots, drawEnd } from './end-drawing.js';

/** @import { App } from '../shared/dom.js' */

const PICKING_DISTANCE = 12;
/** The least that an arrow key moves the selection, in pixels. */
const KEY_DISTANCE = 3;
const USUAL_TURN = [30, 20];
/** @type {Record<string, number[]>} */
const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const HINTS = {
  ends: 'Each gray loop is an orbit that winds around the point: click one to see it. The colored band is where the routes meet them: drag along it.',
  spheres:
    'The same routes in three of their four coordinates, inside all the orbits of this energy. Drag on the surface to select, and beside it to turn.',
  pastSeries:
    'Past the series there are no portraits. Here is the set where it last crosses the section, and the sizes of the orbits that it joins. Drag on the surface or click a dot to select.',
};

/** @param {App['model']} model */
const isPastSeries = (model) => model.parts.picture?.hasSeries === false;

/** @param {App} app */
export function mountEnds(app) {
  const { link, model } = app;
  ['#departure', '#arrival'].forEach((selector, side) => mountEnd(app, find(selector, HTMLCanvasElement), side));
  choiceButtons(link, '#shapes', 'view', {
    isPressed: (view) => view === link.value('view'),
    press: (view) => link.update({ view }),
  });
  const showHint = () =>
    (find('#ends-hint').textContent = HINTS[isPastSeries(model) ? 'pastSeries' : (shownFor(link).ends ?? 'ends')]);
  follow(link, showHint);
  model.watch(['picture'], showHint);
  find('#save-ends').addEventListener('click', () => {
    savePng(
      'ends',
      theme().raised,
      [...find('#end-panels').querySelectorAll('canvas')]
        .filter((image) => image.clientWidth > 0)
        .map((image, side) => ({ image, left: side * image.width, width: image.width, height: image.height })),
    );
  });
}

/**
 * @param {App} app
 * @param {HTMLCanvasElement} canvas
 * @param {number} side
 */
function mountEnd({ link, model, explorer }, canvas, side) {
  const still = create('canvas');
  /** `undefined` when the still part must be drawn again. @type {EndLens | undefined} */
  let lens;
  const turn = () =>
    shownFor(link).ends === 'spheres' || isPastSeries(model) ? (link.value('turn') ?? USUAL_TURN) : undefined;
  const choosesOrbits = () => Boolean(shownFor(link).routes) && !isPastSeries(model);

  function drawStill() {
    const [{ picture, ends, backdrop }, colors, context] = [model.parts, theme(), blank(still, canvas)];
    const point = backdrop?.scenario[side === 0 ? 'from' : 'to'];
    const isClosed = point && backdrop?.closedNecks.includes(point);
    const contents = {
      end: isClosed || isPastSeries(model) ? undefined : ends[side],
      picture,
      turn: turn(),
      fraction: picture && coloring(picture, link).fraction,
    };
    const fresh = new EndLens(side, canvas.clientWidth, contents);
    context.font = colors.font;
    if (isClosed)
      label(context, 'No orbits: the neck is closed.', fresh.center, { color: colors.soft, halo: colors.raised });
    else drawEnd(context, fresh, contents, colors);
    context.font = `600 ${colors.font}`;
    label(
      context,
      isPastSeries(model) ? 'On the section' : `${side === 0 ? 'Leaving' : 'Reaching'} ${point ?? ''}`,
      [4, 12],
      {
        color: isPastSeries(model) ? colors.ink : colors.ends[side],
        halo: colors.raised,
        align: 'left',
      },
    );
    return fresh;
  }

  const draw = oncePerFrame(() => {
    if (canvas.clientWidth === 0) return;
    lens ??= drawStill();
    const [{ selection, hover, torus, highlight }, colors, context] = [model.parts, theme(), blank(canvas)];
    context.drawImage(still, 0, 0, canvas.clientWidth, canvas.clientHeight);
    if (torus?.side === side && !lens.rotation) drawDots(context, lens, torus.dots, colors.torus, 2.5);
    if (highlight && !lens.rotation)
      drawDots(context, lens, highlight.dots[side], colors.torus, highlight.dots[side].length > 8 ? 2 : 8);
    for (let index = 0; highlight && MARK * index < highlight.marks.length; index++)
      disk(context, lens.mark(highlight.marks, index), highlight.marks.length > 40 * MARK ? 1.2 : 3, {
        fill: colors.ink,
      });
    if (hover) disk(context, lens.mark(hover.mark), 7, { edge: colors.torus });
    if (selection) disk(context, lens.mark(selection.mark), 5, { fill: colors.ink, edge: colors.raised });
    // Where the two marks are, for anything that cannot see the canvas.
    for (const [name, route] of Object.entries({ selection, hover }))
      canvas.dataset[name] = route ? lens.mark(route.mark).slice(0, 2).map(Math.round).join(' ') : '';
  });
  function redrawAll() {
    lens = undefined;
    draw();
  }
  model.watch(['picture', 'ends', 'backdrop'], redrawAll);
  model.watch(['selection', 'hover', 'torus', 'highlight'], draw);
  let look = '';
  follow(link, () => {
    const wanted = JSON.stringify([turn(), link.value('color')]);
    if (wanted !== look) redrawAll();
    look = wanted;
  });
  darkScheme.addEventListener('change', redrawAll);
  new ResizeObserver(redrawAll).observe(canvas);

  /**
   * The listed route for which `cost`, of its pixels and its mark, is least and finite.
   * @param {(pixel: number[], mark: Float32Array) => number} cost
   */
  function cheapest(cost) {
    const marks = model.parts.picture?.marks ?? new Float32Array();
    let [best, least] = [-1, Infinity];
    for (let index = 0; lens && MARK * index < marks.length; index++) {
      const value = cost(lens.mark(marks, index), marks.subarray(MARK * index));
      if (value < least) [best, least] = [index, value];
    }
    return best < 0 ? undefined : { index: best };
  }

  /**
   * How much a route differs from the selected one in what the panel hides, in pixels. Many routes share a pixel,
   * and this keeps the selection from jumping among them.
   * @param {Float32Array} mark
   */
  function jump(mark) {
    const [selected, at] = [model.parts.selection?.mark, 4 * side + 2];
    return selected && lens
      ? 0.15 * lens.scale * Math.hypot(mark[at] - selected[at], mark[at + 1] - selected[at + 1])
      : 0;
  }

  /**
   * @param {PointerEvent} event
   * @param {number} reach
   */
  function routeAt({ offsetX, offsetY }, reach) {
    const { picture } = model.parts;
    if (choosesOrbits()) return undefined;
    const onNet =
      picture && lens?.rotation && picture.set.status !== 'sampled'
        ? lens.placeAt(picture, [offsetX, offsetY])
        : undefined;
    return (
      onNet ??
      cheapest(([x, y], mark) => {
        const distance = Math.hypot(x - offsetX, y - offsetY);
        return distance < reach ? distance + jump(mark) : Infinity;
      })
    );
  }

  /** @param {number[]} pixel */
  function showTorus(pixel) {
    const [s1, s2] = lens?.coordinates(pixel).map((value) => Number(value.toPrecision(4))) ?? [];
    if (choosesOrbits()) explorer.chooseOrbit(side, [s1, s2]);
    else link.update({ torus: `${side}_${s1}_${s2}` });
  }

  /** @type {'select' | 'turn' | undefined} */
  let drag;
  canvas.addEventListener('pointerdown', (event) => {
    const route = routeAt(event, PICKING_DISTANCE);
    drag = route ? 'select' : lens?.rotation ? 'turn' : undefined;
    canvas.setPointerCapture(event.pointerId);
    if (route) explorer.choose(route);
  });
  // A finger on the set drags the selection. Anywhere else it scrolls the page.
  canvas.addEventListener('touchstart', (event) => drag === 'select' && event.preventDefault(), { passive: false });
  canvas.addEventListener('pointermove', (event) => {
    const [present, route] = [turn(), drag === 'turn' ? undefined : routeAt(event, drag ? Infinity : PICKING_DISTANCE)];
    if (drag === 'turn' && present)
      link.update(
        { turn: [present[0] + event.movementX, present[1] + event.movementY].map(Math.round).join('_') },
        'turn',
      );
    else if (drag && route) explorer.choose(route);
    explorer.point(drag ? undefined : route);
  });
  canvas.addEventListener('pointerup', ({ offsetX, offsetY }) => {
    if (!drag) showTorus([offsetX, offsetY]);
    drag = undefined;
  });
  canvas.addEventListener('pointercancel', () => (drag = undefined));
  canvas.addEventListener('pointerleave', () => explorer.point());

  canvas.addEventListener('keydown', (event) => {
    const { selection } = model.parts;
    const [x0, y0] = (selection && lens?.mark(selection.mark)) ?? lens?.center ?? [];
    if (event.key === 'Enter' && !lens?.rotation) showTorus([x0, y0]);
    if (!Object.hasOwn(DIRECTIONS, event.key)) return;
    event.preventDefault();
    const [dx, dy] = DIRECTIONS[event.key];
    const route = cheapest(([x, y], mark) =>
      (x - x0) * dx + (y - y0) * dy > KEY_DISTANCE ? Math.hypot(x - x0, y - y0) + jump(mark) : Infinity,
    );
    if (route) explorer.choose(route);
  });
}
