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

/**
 * Saves pictures as one PNG.
 * @param {string} name
 * @param {string} background
 * @param {{ image: CanvasImageSource, left?: number, width: number, height: number }[]} layers
 */
export function savePng(name, background, layers) {
  const width = Math.max(...layers.map((layer) => (layer.left ?? 0) + layer.width));
  const { height } = layers[0];
  const canvas = create('canvas', { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.fillStyle = background;
  context.fillRect(0, 0, width, height);
  for (const layer of layers) context.drawImage(layer.image, layer.left ?? 0, 0, layer.width, layer.height);
  canvas.toBlob((blob) => {
    if (blob) save(blob, `${name}.png`);
  });
}
