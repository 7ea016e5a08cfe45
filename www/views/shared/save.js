// Hands files to the visitor. Bytes, or canvases to be joined into one picture, go in with a name, and the browser
// saves them as a download.

import { create } from './dom.js';

/** No event tells that a download has read its bytes, so they are kept this long. Chosen by eye, to be ample. */
const KEEP_MS = 60_000;

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function save(blob, name) {
  const href = URL.createObjectURL(blob);
  create('a', { href, download: `heteroclinic-${name}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

/** @typedef {{ image: CanvasImageSource, left?: number, width: number, height: number }} Layer */

/**
 * Paints pictures over each other.
 * @param {string} background
 * @param {Layer[]} layers
 * @param {HTMLCanvasElement} [canvas] By default a new one that just holds them.
 */
export function flatten(background, layers, canvas) {
  const width = Math.max(...layers.map((layer) => (layer.left ?? 0) + layer.width));
  canvas ??= create('canvas', { width, height: layers[0].height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.fillStyle = background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const layer of layers) context.drawImage(layer.image, layer.left ?? 0, 0, layer.width, layer.height);
  return canvas;
}

/**
 * Saves pictures as one PNG.
 * @param {string} name
 * @param {string} background
 * @param {Layer[]} layers
 */
export function savePng(name, background, layers) {
  flatten(background, layers).toBlob((blob) => {
    if (blob) save(blob, `${name}.png`);
  });
}
