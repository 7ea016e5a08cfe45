// The theme's colors, and the color of a connection.

/** Numbers in a mark: s₁…s₄ at each end, then the properties. */
export const MARK = 11;
const FIRST_PROPERTY = 8;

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

export const darkScheme = matchMedia('(prefers-color-scheme: dark)');

/** @typedef {ReturnType<typeof theme>} Theme */

export function theme() {
  const style = getComputedStyle(document.documentElement);
  const [paper, raised, ink, soft, line, wall, leaving, reaching, torus] = [
    'paper',
    'raised',
    'ink',
    'soft',
    'line',
    'wall',
    'leaving',
    'reaching',
    'torus',
  ].map((name) => style.getPropertyValue(`--${name}`).trim());
  return {
    paper,
    raised,
    ink,
    soft,
    line,
    wall,
    ends: [leaving, reaching],
    torus,
    font: `${0.85 * parseFloat(style.fontSize)}px ${style.fontFamily}`,
  };
}

/**
 * Red, green and blue, from 0 to 255. The end of the ramp that would vanish into the background is left out.
 * @param {number} fraction
 */
export function ramp(fraction) {
  const [first, last] = darkScheme.matches ? [2, 8] : [0, 6.6];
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
 * @param {import('../../types.js').Picture} picture
 * @param {import('../../state/link.js').Link} link
 */
export function coloring({ properties }, link) {
  const index = properties.findIndex(({ name }) => name === (link.value('color') ?? 'z-amplitude'));
  const [low, high] = properties[index].range;
  /** @type {(marks: Float32Array, mark: number) => number} */
  const fraction = (marks, mark) => (marks[mark * MARK + FIRST_PROPERTY + index] - low) / (high - low);
  return { ...properties[index], fraction };
}
