// For the lecture hall: a QR code of the present link over the scene, and the presenter's mode, whose large type and thick lines the
// style sheet gives. Each has a button and a key, and so has the scene's video. A link can turn that mode on, but does not keep it, so
// that it is never handed to the class.

import { create, find, follow, isTyping } from '../shared/dom.js';

/** Pixels for each square of the code, which the style sheet then scales; and the blank squares that readers need around it. */
const SQUARE = 6;
const BORDER = 4;

/** @param {import('../shared/dom.js').App} app */
export function mountHall({ link, model }) {
  const code = find('#qr');
  const qrButton = find('#show-qr');
  const presentButton = find('#present');

  async function drawCode() {
    qrButton.ariaPressed = String(!code.hidden);
    if (code.hidden) return;
    try {
      const { encode } = await import('uqr');
      // The audience does not need the panel with this button.
      const href = link.href(link.value('view') === 'files' ? ['view'] : []);
      const { data, size } = encode(href, { border: BORDER });
      const canvas = create('canvas', {
        width: SQUARE * size,
        height: SQUARE * size,
        role: 'img',
        ariaLabel: `QR code of ${href}`,
      });
      const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
      for (const [row, squares] of data.entries()) {
        for (const [column, isDark] of squares.entries()) {
          context.fillStyle = isDark ? 'black' : 'white';
          context.fillRect(SQUARE * column, SQUARE * row, SQUARE, SQUARE);
        }
      }
      code.replaceChildren(canvas);
    } catch {
      toggleCode();
      model.set({ notice: 'No QR code could be made: the link is too long, or the network is down.' });
    }
  }
  function toggleCode() {
    code.hidden = !code.hidden;
    drawCode();
  }
  const togglePresenting = () => model.set({ isPresenting: !model.parts.isPresenting });

  qrButton.addEventListener('click', toggleCode);
  code.addEventListener('click', toggleCode);
  presentButton.addEventListener('click', togglePresenting);
  addEventListener('keydown', (event) => {
    if (event.key === 'Escape' && !code.hidden) {
      // The panel behind the code stays open.
      event.stopImmediatePropagation();
      toggleCode();
    }
    if (event.key === 'v' && !isTyping(event)) find('#save-video').click();
    if (event.key === 'q' && !isTyping(event)) toggleCode();
    if (event.key === 'p' && !isTyping(event)) togglePresenting();
  });
  follow(link, () => {
    const wanted = link.value('present');
    if (wanted) {
      model.set({ isPresenting: wanted === '1' });
      queueMicrotask(() => link.update({ present: undefined }, 'amend'));
    }
    drawCode();
  });
  model.watch(['isPresenting'], ({ isPresenting = false }) => {
    presentButton.ariaPressed = String(isPresenting);
    document.documentElement.classList.toggle('presenting', isPresenting);
  });
}
