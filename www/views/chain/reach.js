// The two portraits of a chain's panel. They shade what one, two and three hops reach from the departure, and a click in either picks
// an end. Below them the same stands in words.

import { SHADED_HOPS } from '../../state/chains.js';
import { drawEnd } from '../ends/end-drawing.js';
import { EndLens } from '../ends/end-lens.js';
import { followTheme, theme } from '../shared/colors.js';
import { create, find, follow, oncePerFrame, showNote } from '../shared/dom.js';
import { blank, disk, label } from '../shared/pen.js';

/** @import { App } from '../shared/dom.js' */
/** @import { EndKey } from '../../state/usual-ends.js' */

/** The theme's color of each number of hops, from 1. */
const HOP_COLORS = ['passing', 'torus', 'reaching'];
/** How much of its color a band has. Chosen by eye, so that the contours show through. */
const TINT = '42%';
/** An outline that is smaller than this, in pixels, is a periodic orbit's. */
const DOT = 3;

/**
 * Adds a closed outline to the path.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {Float32Array} outline Pairs of s₁ and s₂.
 */
function trace(context, lens, outline) {
  for (let at = 0; at < outline.length; at += 2) {
    const [x, y] = lens.place(outline, at);
    if (at === 0) context.moveTo(x, y);
    else context.lineTo(x, y);
  }
  context.closePath();
}

/**
 * @param {App['model']} model
 * @param {HTMLCanvasElement} canvas
 * @param {number} side
 * @returns {EndLens | undefined}
 */
function drawPortrait(model, canvas, side) {
  const portrait = model.parts.reach?.view?.portraits[side];
  const context = blank(canvas);
  if (!portrait || canvas.clientWidth === 0) return undefined;
  const colors = theme();
  const lens = new EndLens(side, canvas.clientWidth, { end: portrait.view });
  const bands = model.parts.hops?.portraits[side].bands ?? [];
  // Fewer hops lie on top.
  for (const { hops, outlines } of bands.toSorted((a, b) => b.hops - a.hops)) {
    const color = getComputedStyle(canvas).getPropertyValue(`--${HOP_COLORS[hops - 1]}`);
    const tint = `color-mix(in srgb, ${color} ${TINT}, ${colors.raised})`;
    context.beginPath();
    for (const outline of outlines) trace(context, lens, outline);
    Object.assign(context, { fillStyle: tint, strokeStyle: tint, lineWidth: 2, lineJoin: 'round' });
    context.fill('evenodd');
    context.stroke();
  }
  context.font = colors.font;
  drawEnd(context, lens, { end: portrait.view, isPlain: true, isBare: true }, colors);
  for (const [index, outline] of portrait.ends.entries()) {
    if (!outline) continue;
    const color = index === 0 ? colors.ends[0] : colors.ink;
    const [first, middle] = [0, 2 * Math.floor(outline.length / 4)].map((at) => lens.place(outline, at));
    context.beginPath();
    trace(context, lens, outline);
    Object.assign(context, { strokeStyle: color, lineWidth: 2 }).stroke();
    if (Math.hypot(first[0] - middle[0], first[1] - middle[1]) < DOT) disk(context, first, 4, { fill: color });
  }
  context.font = `600 ${colors.font}`;
  label(context, `Around ${portrait.point}`, [4, 12], { color: colors.ink, halo: colors.raised, align: 'left' });
  return lens;
}

/** @param {App['model']['parts']} parts @param {App['link']} link */
function hint({ reach, hops }, link) {
  if (reach?.note) return { note: reach.note, isError: true };
  if (!reach) return { note: 'Following the orbits of this energy…' };
  if (!link.text('departure')) return { note: 'Each gray loop is an orbit. Pick the one to leave.' };
  if ((hops?.sentences.length ?? 0) < SHADED_HOPS) return { note: 'Finding what it reaches…' };
  return { note: `It reaches at least these${link.text('arrival') ? '' : ', so pick one'}:` };
}

/** @param {App} app */
export function mountReach({ link, model, explorer }) {
  /** The end that the visitor has asked to pick next. @type {EndKey | undefined} */
  let asked;
  const picking = () => asked ?? (link.text('departure') ? 'arrival' : 'departure');
  const buttons = [...find('#chain-choice').querySelectorAll('button')];
  function showPicking() {
    for (const button of buttons) button.ariaPressed = String(button.dataset.picks === picking());
  }
  for (const button of buttons) {
    button.addEventListener('click', () => {
      asked = button.dataset.picks === 'departure' ? 'departure' : 'arrival';
      showPicking();
    });
  }
  follow(link, showPicking);

  for (const [side, canvas] of [...find('#reach').querySelectorAll('canvas')].entries()) {
    /** @type {EndLens | undefined} */
    let lens;
    const draw = oncePerFrame(() => {
      lens = drawPortrait(model, canvas, side);
    });
    model.watch(['reach', 'hops'], draw);
    followTheme(model, canvas, draw);
    canvas.addEventListener('click', ({ offsetX, offsetY }) => {
      if (!lens) return;
      explorer.chains.pick(picking(), side, lens.coordinates([offsetX, offsetY]));
      asked = undefined;
    });
  }

  function tell() {
    const { reach, hops, flight } = model.parts;
    // The flight's own note has the same error.
    showNote(find('#reach-note'), reach?.note && flight?.isError ? undefined : hint(model.parts, link));
    const items = (hops?.sentences ?? []).map((sentence, index) => {
      const item = create('li', {}, sentence);
      item.style.setProperty('--tint', `color-mix(in srgb, var(--${HOP_COLORS[index]}) ${TINT}, var(--raised))`);
      return item;
    });
    find('#reached').replaceChildren(...items);
  }
  model.watch(['reach', 'hops', 'flight'], tell);
}
