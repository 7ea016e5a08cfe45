// The canvas of one end, kept in step with the model and the link. The orbits and the set change seldom, so they are
// drawn once onto a hidden canvas. The selected route, the one under the pointer and the chosen orbits are drawn over a
// copy of that, which keeps a drag quick.

import { shownFor } from '../../state/panels.js';
import { coloring, followTheme, theme } from '../shared/colors.js';
import { create, follow, oncePerFrame } from '../shared/dom.js';
import { markCount } from '../shared/marks.js';
import { blank, disk, label } from '../shared/pen.js';
import { drawDots, drawEnd } from './end-drawing.js';
import { EndLens } from './end-lens.js';

/** The azimuth and tilt of a sphere that has not been turned, in degrees. Chosen by eye, to show its depth. */
const USUAL_TURN = [30, 20];
/** Above these counts, a chosen orbit's dots and its routes are drawn small, so as not to merge. Chosen by eye. */
const FEW_DOTS = 4;
const FEW_ROUTES = 40;

export class EndPanel {
  /** `undefined` while the still part must be drawn again. @type {EndLens | undefined} */
  lens;
  #link;
  #model;
  #still = create('canvas');

  /**
   * @param {import('../shared/dom.js').App} app
   * @param {HTMLCanvasElement} canvas
   * @param {number} side 0 for the departure, 1 for the arrival.
   */
  constructor({ link, model }, canvas, side) {
    this.#link = link;
    this.#model = model;
    this.canvas = canvas;
    this.side = side;

    const draw = oncePerFrame(() => this.#draw());
    const drawAll = () => {
      this.lens = undefined;
      draw();
    };
    model.watch(['picture', 'ends', 'backdrop', 'stage'], drawAll);
    model.watch(['selection', 'hover', 'torus', 'highlight'], draw);
    let drawnStyle = '';
    follow(link, () => {
      const style = JSON.stringify([this.turn, link.value('color'), link.value('view')]);
      if (style !== drawnStyle) drawAll();
      drawnStyle = style;
    });
    followTheme(model, canvas, drawAll);
  }

  /** The sphere's azimuth and tilt, or `undefined` for a portrait. */
  get turn() {
    if (shownFor(this.#link).ends !== 'spheres') return undefined;
    return this.#link.value('turn') ?? USUAL_TURN;
  }

  #drawStill() {
    const { ends, backdrop, stage } = this.#model.parts;
    const picture = stage === 'bare' ? undefined : this.#model.parts.picture;
    const colors = theme();
    const context = blank(this.#still, this.canvas);
    const point = this.side === 0 ? backdrop?.scenario.from : backdrop?.scenario.to;
    const isClosed = point && backdrop?.closedNecks.includes(point);
    const isPlain = this.#link.value('view') === 'tour';
    const contents = {
      // The tour shows the sphere alone, and so as large as it can be.
      end: isClosed || (isPlain && this.turn) ? undefined : ends[this.side],
      picture,
      turn: this.turn,
      isPlain,
      fraction: picture && coloring(picture, this.#link).fraction,
    };
    const lens = new EndLens(this.side, this.canvas.clientWidth, contents);
    context.font = colors.font;
    if (isClosed) {
      label(context, 'No orbits: the neck is closed.', lens.center, { color: colors.soft, halo: colors.raised });
    } else {
      drawEnd(context, lens, contents, colors);
    }

    const verb = this.side === 0 ? 'Leaving' : 'Reaching';

    context.font = `600 ${colors.font}`;
    label(context, isPlain ? '' : `${verb} ${point ?? ''}`, [4, 12], {
      color: colors.ends[this.side],
      halo: colors.raised,
      align: 'left',
    });
    return lens;
  }

  #draw() {
    const { canvas, side } = this;
    if (canvas.clientWidth === 0) return;
    this.lens ??= this.#drawStill();
    const { lens } = this;
    const { hover, torus, highlight, stage } = this.#model.parts;
    const selection = stage === 'bare' ? undefined : this.#model.parts.selection;
    const colors = theme();
    const context = blank(canvas);
    context.drawImage(this.#still, 0, 0, canvas.clientWidth, canvas.clientHeight);

    const isPortrait = !lens.rotation;
    if (isPortrait && torus?.side === side) drawDots(context, lens, torus.dots, colors.torus, 2.5);
    if (isPortrait && highlight) {
      const dots = highlight.dots[side];
      drawDots(context, lens, dots, colors.torus, dots.length / 2 > FEW_DOTS ? 2 : 8);
    }
    if (highlight) {
      const count = markCount(highlight.marks);
      const radius = count > FEW_ROUTES ? 1.2 : 3;
      for (let index = 0; index < count; index++) {
        disk(context, lens.mark(highlight.marks, index), radius, { fill: colors.ink });
      }
    }
    if (hover) disk(context, lens.mark(hover.mark), 7, { edge: colors.torus });
    if (selection) disk(context, lens.mark(selection.mark), 5, { fill: colors.ink, edge: colors.raised });
    // Where the two marks are, for anything that cannot see the canvas.
    for (const [name, route] of Object.entries({ selection, hover })) {
      canvas.dataset[name] = route ? lens.mark(route.mark).slice(0, 2).map(Math.round).join(' ') : '';
    }
  }
}
