// The theme's colors, and the color of a route. A canvas cannot use the style sheet, so the theme is read from it here.
// A route is colored by one of its properties, which the link chooses: its value goes in as a fraction of the set's
// range, and a color of the ramp comes out.

import { FIRST_PROPERTY, MARK_LENGTH } from './marks.js';

/** Viridis, which is even to the eye and survives color blindness. */
const VIRIDIS = [
  [68, 1, 84],
  [71, 45, 123],
  [59, 82, 139],
  [44, 114, 142],
  [33, 145, 140],
  [40, 174, 128],
  [94, 201, 98],
  [173, 220, 48],
  [253, 231, 37],
];

/** The rows of that table which stand out from each background, chosen by eye. */
const DARK_RAMP = { first: 2, last: 8 };
const LIGHT_RAMP = { first: 0, last: 6.6 };

export const darkScheme = matchMedia('(prefers-color-scheme: dark)');

/**
 * Has a canvas drawn again whenever its size or the theme changes: between light and dark, or with the presenter's mode.
 * @param {import('../../state/model.js').Model} model
 * @param {Element} canvas
 * @param {() => void} draw
 */
export function followTheme(model, canvas, draw) {
  model.watch(['isPresenting'], draw);
  darkScheme.addEventListener('change', draw);
  new ResizeObserver(draw).observe(canvas);
}

/** @typedef {ReturnType<typeof theme>} Theme */

export function theme() {
  const style = getComputedStyle(document.documentElement);
  /** @param {string} name */
  const color = (name) => style.getPropertyValue(`--${name}`).trim();
  const em = 0.85 * parseFloat(style.fontSize);
  return {
    paper: color('paper'),
    raised: color('raised'),
    ink: color('ink'),
    soft: color('soft'),
    line: color('line'),
    wall: color('wall'),
    ends: [color('leaving'), color('reaching')],
    torus: color('torus'),
    passing: color('passing'),
    /** What the widths of lines in the scene are multiplied by. */
    weight: Number(color('weight')),
    /** The two flat routes, and the rings that grow from each. */
    pair: [color('passing'), color('torus')],
    /** The pixels at the top and the bottom of the scene that its labels and any controls over it need. */
    margin: Number(color('scene-margin')) * em,
    /** The size of a canvas's letters, in pixels. The room around them follows it. */
    em,
    font: `${em}px ${style.fontFamily}`,
  };
}

/**
 * Red, green and blue, from 0 to 255. The end of the ramp that would vanish into the background is left out.
 * @param {number} fraction
 */
export function ramp(fraction) {
  const { first, last } = darkScheme.matches ? DARK_RAMP : LIGHT_RAMP;
  const place = first + (last - first) * Math.min(1, Math.max(0, fraction || 0));
  const index = Math.min(Math.floor(place), VIRIDIS.length - 2);
  return VIRIDIS[index].map((value, channel) =>
    Math.round(value + (VIRIDIS[index + 1][channel] - value) * (place - index)),
  );
}

/** @param {number[]} channels */
export const css = (channels) => `rgb(${channels})`;

/**
 * The property that the link colors by.
 * @param {Pick<import('../../types.js').Picture, 'properties'>} routes
 * @param {import('../../state/link.js').Link} link
 */
export function coloring({ properties }, link) {
  const index = properties.findIndex(({ name }) => name === (link.value('color') ?? 'z-amplitude'));
  const [low, high] = properties[index].range;
  /** @type {(marks: Float32Array, mark: number) => number} */
  const fraction = (marks, mark) => (marks[mark * MARK_LENGTH + FIRST_PROPERTY + index] - low) / (high - low);
  /** @param {import('../../types.js').RouteCurve} curve */
  const fractionOfCurve = ({ values }) => (values[index] - low) / (high - low);
  return { ...properties[index], fraction, fractionOfCurve };
}
