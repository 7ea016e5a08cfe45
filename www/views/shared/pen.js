// Drawing on a 2D canvas: clearing it, and lines, disks and labels. Places go in as x and y in CSS pixels, so callers
// need not think of the screen's density.

/** Takes the index of a point to its pixels. @typedef {(index: number) => number[]} Places */

/** @typedef {{ left: number, top: number, width: number, height: number }} Box */

/** Each canvas's size, and the labels on it since it was cleared. @type {WeakMap<object, { width: number, height: number, labels: Box[] }>} */
const sheets = new WeakMap();
/** A label that would lie on another is moved up or down by these many lines, in turn. */
const DODGES = [0, -1, 1, -2, 2];

/**
 * Clears a canvas and gives it one pixel for each of the screen's, unless told otherwise. Drawing is then in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {{ clientWidth: number, clientHeight: number }} [size]
 * @param {number} [density] Its own pixels per CSS pixel.
 */
export function blank(canvas, size = canvas, density = devicePixelRatio) {
  const [width, height] = [size.clientWidth, size.clientHeight].map((length) =>
    Math.max(1, Math.round(length * density)),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.reset();
  context.scale(density, density);
  sheets.set(context, { width: size.clientWidth, height: size.clientHeight, labels: [] });
  return Object.assign(context, { lineJoin: 'round', textBaseline: 'middle', textAlign: 'center' });
}

/**
 * A line through a list of places.
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} places
 * @param {{ color: string, width?: number, alpha?: number }} style
 */
export function polyline(context, places, style) {
  stroke(context, places.length, (index) => places[index], style);
}

/**
 * A line through places that are computed one at a time.
 * @param {CanvasRenderingContext2D} context
 * @param {number} count
 * @param {Places} place
 * @param {{ color: string, width?: number, alpha?: number }} style
 */
export function stroke(context, count, place, { color, width = 1, alpha = 1 }) {
  context.beginPath();
  for (let index = 0; index < count; index++) {
    const [x, y] = place(index);
    context.lineTo(x, y);
  }
  context.strokeStyle = color;
  context.lineWidth = width;
  context.globalAlpha = alpha;
  context.stroke();
  context.globalAlpha = 1;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} center
 * @param {number} radius
 * @param {{ fill?: string, edge?: string }} style
 */
export function disk(context, [x, y], radius, { fill, edge }) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  if (edge) {
    context.strokeStyle = edge;
    context.lineWidth = 2;
    context.stroke();
  }
}

/** @type {(a: Box, b: Box) => boolean} */
const overlap = (a, b) =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

/**
 * Text with a halo, so that it can be read over lines. It stays within the canvas and clear of earlier labels, or is left out.
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {number[]} place
 * @param {{ color: string, halo: string, align?: 'left' | 'center' | 'right' }} style
 */
export function label(context, text, [x, y], { color, halo, align = 'center' }) {
  const sheet = sheets.get(context);
  if (!sheet || !text || !(x >= 0 && x <= sheet.width && y >= 0 && y <= sheet.height)) return;
  const { width } = context.measureText(text);
  const height = 1.1 * Number(/([\d.]+)px/.exec(context.font)?.[1]);
  const left = Math.max(0, Math.min(x - width * { left: 0, center: 0.5, right: 1 }[align], sheet.width - width));
  const boxes = DODGES.map((lines) => {
    const top = Math.max(0, Math.min(y + height * (1.01 * lines - 0.5), sheet.height - height));
    return { left, top, width, height };
  });
  const box = boxes.find((box) => !sheet.labels.some((other) => overlap(box, other)));
  if (!box) return;
  sheet.labels.push(box);
  Object.assign(context, { strokeStyle: halo, lineWidth: 4, fillStyle: color, textAlign: 'left' });
  context.strokeText(text, left, box.top + height / 2);
  context.fillText(text, left, box.top + height / 2);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} tip
 * @param {number[]} direction Of any length.
 * @param {number} length
 * @param {{ color: string, width: number }} style
 */
export function arrow(context, tip, [dx, dy], length, style) {
  const size = Math.hypot(dx, dy);
  /** @type {(back: number, aside: number) => number[]} */
  const fromTip = (back, aside) => [tip[0] - (dx * back + dy * aside) / size, tip[1] - (dy * back - dx * aside) / size];
  polyline(context, [fromTip(length, 0), tip, fromTip(7, 4), tip, fromTip(7, -4)], style);
}
