// The form that saves the whole set or the flight that is shown. Its fields go to the engine as export options, and the bytes
// that come back are handed to the visitor as a JSON, CSV, OEM or SPK file.

import { idealOrder } from '../../state/flights.js';
import { find } from '../shared/dom.js';
import { explain } from '../shared/explain.js';
import { save } from '../shared/save.js';

/** @import { App } from '../shared/dom.js' */

/** @type {Record<string, string>} */
const MEDIA_TYPES = { json: 'application/json', csv: 'text/csv', oem: 'text/plain', bsp: 'application/octet-stream' };

/** @param {App} app */
export function mountExport({ model, explorer }) {
  const form = find('#export', HTMLFormElement);
  const forSet = find('#save-set', HTMLButtonElement);
  const forRoute = find('#save-route', HTMLButtonElement);
  const format = find('#export [name=format]', HTMLSelectElement);
  const kernel = find('#export [value=bsp]', HTMLOptionElement);
  const frame = find('#export [name=frame]', HTMLSelectElement);
  const listName = () => (model.parts.member ? 'family' : model.parts.transfers ? 'list' : 'set');
  function enable() {
    const { status, transfers, flight, real, member, family } = model.parts;
    // Only a flight with real dates makes a kernel.
    kernel.disabled = !real && !flight?.view?.dates;
    if (kernel.disabled && kernel.selected) format.value = 'json';
    const isListMissing = Boolean((transfers && !transfers.list) || (member && !family));
    forSet.disabled = status !== 'ready' || format.value === 'oem' || isListMissing;
    forSet.hidden = Boolean(real ?? flight?.whole);
    forSet.textContent = `Save the ${listName()}`;

    forRoute.disabled = status !== 'ready' || !(real ? real.view : idealOrder(model.parts));
    const ideal = member ? 'orbit’s flight' : (flight?.whole ?? (transfers ? 'selected transfer' : 'selected route'));
    forRoute.textContent = `Save the ${real ? 'real trajectory' : ideal}`;
    for (const field of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll('label[data-oem]'))) {
      const isIdle =
        kernel.selected ||
        ((real || (flight?.view?.dates && format.value === 'oem')) && 'ideal' in field.dataset) ||
        (!transfers && flight?.whole !== 'mission' && 'burns' in field.dataset);
      field.hidden = field.dataset.oem !== String(format.value === 'oem') || Boolean(isIdle);
    }
  }
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('change', enable);
  model.watch(['status', 'selection', 'transfers', 'flight', 'real', 'family'], enable);
  // The menu follows the link's frame only when that changes, so that the visitor's own choice stays.
  let linkFrame = 'paper';
  model.watch(['backdrop'], ({ backdrop }) => {
    const wanted = backdrop?.scenario.frame;
    if (!wanted || wanted === linkFrame) return;
    linkFrame = wanted;
    frame.value = wanted;
  });

  /** @type {(name: string, file: (options: [string, string][]) => Promise<Uint8Array>) => Promise<void>} */
  async function saveFile(name, file) {
    // A field that is hidden has no say.
    const fields = /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll('label:not([hidden]) [name]'));
    /** @type {[string, string][]} */
    const options = [...fields].filter(({ value }) => value !== '').map((field) => [field.name, field.value]);
    const extension = format.value;
    const note = find('#export-note');
    try {
      Object.assign(note, { role: 'status', textContent: 'Writing the file…' });
      const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (await file(options));
      save(new Blob([bytes], { type: MEDIA_TYPES[extension] }), `${name}.${extension}`);
      note.textContent = '';
    } catch (error) {
      Object.assign(note, { role: 'alert', textContent: explain(/** @type {Error} */ (error).message) });
    }
  }
  forSet.addEventListener('click', () => {
    const family = explorer.orbits.familyOrder(model.parts.family?.key);
    if (family) saveFile('family', (options) => explorer.files.familyFile(family, options));
    else saveFile(model.parts.transfers ? 'transfers' : 'set', (options) => explorer.files.setFile(options));
  });
  forRoute.addEventListener('click', () => saveFile('trajectory', (options) => explorer.files.flightFile(options)));
}
