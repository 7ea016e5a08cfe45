// Drawing on a 2D canvas.

/** Takes the index of a point to its pixels. @typedef {(index: number) => number[]} Places */

/**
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
  Object.assign(context, { strokeStyle: color, lineWidth: width, globalAlpha: alpha }).stroke();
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
  if (fill) Object.assign(context, { fillStyle: fill }).fill();
  if (edge) Object.assign(context, { strokeStyle: edge, lineWidth: 2 }).stroke();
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
