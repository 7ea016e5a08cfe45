// Opening a file, by the button or by dropping it anywhere on the page. The file goes to `state/files.js`, and what
// there is to say of it comes back through the model as a note.

import { find } from '../shared/dom.js';

/** @import { App } from '../shared/dom.js' */

/** @param {App} app */
export function mountOpen({ model, explorer }) {
  const picker = find('#file', HTMLInputElement);
  picker.addEventListener('change', () => {
    if (picker.files?.[0]) explorer.files.open(picker.files[0]);
    picker.value = '';
  });
  find('#pick-file').addEventListener('click', () => picker.click());
  addEventListener('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files[0]) return;
    event.preventDefault();
    explorer.files.open(event.dataTransfer.files[0]);
  });
  model.watch(['fileNote', 'savedName'], ({ fileNote, savedName }) => {
    const note = find('#file-note');
    note.role = fileNote?.isError ? 'alert' : 'status';
    const origin = savedName ? `This is the set in ${savedName}, as it was saved.` : '';
    note.textContent = fileNote?.text ?? origin;
  });
}
