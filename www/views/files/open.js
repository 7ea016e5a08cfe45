// Opening a file, by the button or by dropping it anywhere on the page. The file goes to `state/files.js`, and what
// there is to say of it comes back through the model as a note. For a table of orbits, a small form asks for what it
// leaves out.

import { find } from '../shared/dom.js';

/** @import { App } from '../shared/dom.js' */

/** @param {App} app */
export function mountOpen({ model, explorer }) {
  const picker = find('#file', HTMLInputElement);
  const options = find('#table-options', HTMLFormElement);
  /** What was said of one table does not hold for the next. @param {File} file */
  function open(file) {
    options.reset();
    explorer.files.open(file);
  }
  options.addEventListener('submit', (event) => {
    event.preventDefault();
    const entries = /** @type {[string, string][]} */ ([...new FormData(options)]);
    explorer.files.reread(entries.filter(([, text]) => text.trim() !== ''));
  });
  model.watch(['runtime'], ({ runtime }) => {
    const systems = runtime?.catalog.systems.map(([name, title]) => new Option(title, name)) ?? [];
    find('#table-options select').replaceChildren(new Option('As the file says', ''), ...systems);
  });
  model.watch(['fileNote', 'catalog'], ({ fileNote, catalog }) => {
    const details = find('#table-details', HTMLDetailsElement);
    details.hidden = !catalog && !fileNote?.needsOptions;
    if (fileNote?.needsOptions) details.open = true;
  });

  picker.addEventListener('change', () => {
    if (picker.files?.[0]) open(picker.files[0]);
    picker.value = '';
  });
  find('#pick-file').addEventListener('click', () => picker.click());
  addEventListener('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files[0]) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
  model.watch(['fileNote', 'savedName'], ({ fileNote, savedName }) => {
    const note = find('#file-note');
    note.role = fileNote?.isError ? 'alert' : 'status';
    const origin = savedName ? `This is the set in ${savedName}, as it was saved.` : '';
    note.textContent = fileNote?.text ?? origin;
  });
}
