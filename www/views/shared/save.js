// Hands files to the user.

import { create } from './dom.js';

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  create('a', { href, download: `heteroclinic-${name}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Saves pictures as one PNG.
 * @param {string} name
 * @param {string} background
 * @param {{ image: CanvasImageSource, left?: number, width: number, height: number }[]} layers
 */
export function savePng(name, background, layers) {
  const [width, height] = [Math.max(...layers.map(({ left = 0, width }) => left + width)), layers[0].height];
  const canvas = create('canvas', { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  Object.assign(context, { fillStyle: background }).fillRect(0, 0, width, height);
  for (const layer of layers) context.drawImage(layer.image, layer.left ?? 0, 0, layer.width, layer.height);
  canvas.toBlob((blob) => blob && save(blob, `${name}.png`));
}
