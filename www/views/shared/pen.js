// Drawing on a 2D canvas: clearing it, and lines, disks and labels. Places go in as x and y in CSS pixels, so callers
// need not think of the screen's density.

/** Takes the index of a point to its pixels. @typedef {(index: number) => number[]} Places */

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

/**
 * Text with a halo, so that it can be read over lines.
 * @param {CanvasRenderingContext2D} context
 * @param {string} text
 * @param {number[]} place
 * @param {{ color: string, halo: string, align?: CanvasTextAlign }} style
 */
export function label(context, text, [x, y], { color, halo, align = 'center' }) {
  Object.assign(context, { strokeStyle: halo, lineWidth: 4, fillStyle: color, textAlign: align });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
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
