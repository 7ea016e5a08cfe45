// The header's button that copies the link to what is shown. Where the clipboard is forbidden, it offers the link in a
// dialog instead.

import { find } from '../shared/dom.js';

/** How long the button says that it has copied. Chosen by eye, as time to read one word. */
const COPIED_MS = 1500;

/** @param {import('../shared/dom.js').App} app */
export function mountCopyLink({ link }) {
  const button = find('#copy-link');
  /**
   * @param {string} long
   * @param {string} short For a narrow screen.
   */
  function setText(long, short) {
    find('#copy-link span').textContent = long;
    button.dataset.short = short;
  }
  button.addEventListener('click', async () => {
    link.flush();
    try {
      await navigator.clipboard.writeText(link.href());
      setText('Copied', '✓');
      setTimeout(() => setText('Copy link', 'Link'), COPIED_MS);
    } catch {
      prompt('Copy this link:', link.href());
    }
  });
}
