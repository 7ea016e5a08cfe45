// Opening a saved set or a file of JPL's orbits, and saving the set or the selected route.

import { ORBITS_PER_PAGE } from '../../state/files.js';
import { counted, create, find, follow, sentence, spell } from '../shared/dom.js';
import { save } from '../shared/save.js';

/** @import { App } from '../shared/dom.js' */

/** @type {Record<string, string>} */
const MEDIA_TYPES = { json: 'application/json', csv: 'text/csv', oem: 'text/plain' };

/** @param {App} app */
export function mountFiles(app) {
  const { model, explorer } = app;
  const picker = find('#file', HTMLInputElement);
  picker.addEventListener('change', () => {
    if (picker.files?.[0]) explorer.files.open(picker.files[0]);
    picker.value = '';
  });
  find('#pick-file').addEventListener('click', () => picker.click());
  addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files[0]) return;
    event.preventDefault();
    explorer.files.open(event.dataTransfer.files[0]);
  });
  model.watch(['fileNote', 'savedName'], ({ fileNote, savedName }) => {
    const note = find('#file-note');
    note.role = fileNote?.isError ? 'alert' : 'status';
    note.textContent = fileNote?.text ?? (savedName ? `This is the set in ${savedName}, as it was saved.` : '');
  });
  mountCatalog(app);
  mountExports(app);
}

/** @param {App} app */
function mountCatalog({ link, model, explorer }) {
  /** @param {number} pages */
  const turn = (pages) => explorer.files.turnTo((model.parts.catalog?.start ?? 0) + pages * ORBITS_PER_PAGE);
  find('#catalog-back').addEventListener('click', () => turn(-1));
  find('#catalog-next').addEventListener('click', () => turn(1));

  /** @param {import('../../types.js').CatalogOrbit} orbit */
  function row(orbit) {
    const show = create(
      'button',
      { type: 'button', value: String(orbit.state[0]), onclick: () => explorer.files.visit(orbit) },
      `Show, around ${orbit.point}`,
    );
    const numbers = [String(orbit.row), orbit.jacobi.toFixed(6), orbit.period.toFixed(4)].map((text) =>
      create('td', {}, text),
    );
    return create(
      'tr',
      {},
      ...numbers,
      create('td', { className: 'soft' }, orbit.reason ? sentence(orbit.reason) : show),
    );
  }
  function markChosen() {
    for (const button of find('#catalog tbody').querySelectorAll('button'))
      button.ariaPressed = String(button.value === String(link.value('orbit')?.[0]));
  }
  model.watch(['catalog'], ({ catalog }) => {
    find('#catalog').hidden = !catalog;
    if (!catalog) return;
    const { name, total, within, start, orbits } = catalog;
    find('#catalog-title').textContent = `${name}: ${counted(total, 'orbit')}, ${spell(within, 0)} within reach.`;
    find('#catalog tbody').replaceChildren(...orbits.map(row));
    // The first orbit that can be chosen comes into view, just below the heading.
    const first = find('#catalog tbody').querySelector('button')?.closest('tr');
    find('#catalog-rows').scrollTop = first ? first.offsetTop - find('#catalog thead').offsetHeight : 0;
    find('#catalog .row').hidden = total <= ORBITS_PER_PAGE;
    find('#catalog-back', HTMLButtonElement).disabled = start === 0;
    find('#catalog-next', HTMLButtonElement).disabled = start + ORBITS_PER_PAGE >= total;
    markChosen();
  });
  follow(link, markChosen);
}

/** @param {App} app */
function mountExports({ model, explorer }) {
  const form = find('#export', HTMLFormElement);
  const [forSet, forRoute] = ['#save-set', '#save-route'].map((button) => find(button, HTMLButtonElement));
  const [format, frame] = ['format', 'frame'].map((name) => find(`#export [name=${name}]`, HTMLSelectElement));
  function enable() {
    const { status, selection } = model.parts;
    forSet.disabled = status !== 'ready' || format.value === 'oem';
    forRoute.disabled = status !== 'ready' || !selection;
    for (const field of form.querySelectorAll('label[data-oem]'))
      /** @type {HTMLElement} */ (field).hidden = field.getAttribute('data-oem') !== String(format.value === 'oem');
  }
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('change', enable);
  model.watch(['status', 'selection'], enable);
  let asked = 'paper';
  model.watch(['backdrop'], ({ backdrop }) => {
    if (backdrop?.scenario.frame && backdrop.scenario.frame !== asked) frame.value = asked = backdrop.scenario.frame;
  });

  /** @type {(name: string, file: (wishes: [string, string][]) => Promise<Uint8Array>) => Promise<void>} */
  async function hand(name, file) {
    const wishes = /** @type {[string, string][]} */ ([...new FormData(form)].filter(([, value]) => value !== ''));
    const [extension, note] = [format.value, find('#export-note')];
    try {
      Object.assign(note, { role: 'status', textContent: 'Writing the file…' });
      const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (await file(wishes));
      save(new Blob([bytes], { type: MEDIA_TYPES[extension] }), `${name}.${extension}`);
      note.textContent = '';
    } catch (error) {
      Object.assign(note, { role: 'alert', textContent: sentence(/** @type {Error} */ (error).message) });
    }
  }
  forSet.addEventListener('click', () => hand('set', (wishes) => explorer.files.setFile(wishes)));
  forRoute.addEventListener('click', () => hand('trajectory', (wishes) => explorer.files.trajectoryFile(wishes)));
}
