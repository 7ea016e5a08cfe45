// Files that the visitor opens and saves. An opened file goes to the worker, which tells whether it is a saved set of
// routes, a catalog of periodic orbits or a flown path. A set replaces the link, and is shown in place of a computed one; a catalog
// goes into the model a page at a time; a path is the flight of the view `track`. For saving, export options go in and a file's bytes come out.

import { idealOrder } from './flights.js';
import { settingsOf } from './link.js';
import { USUAL_ENDS } from './usual-ends.js';

/** @import { CatalogOrbit, OrbitListing } from '../types.js' */

/** Chosen by eye, as a table that can be scanned. */
const ORBITS_PER_PAGE = 20;
/** @type {OrbitListing} */
const WHOLE_TABLE = { search: '', sort: 'row', isDescending: false, start: 0, count: ORBITS_PER_PAGE };

export class Files {
  #link;
  #model;
  #bridge;
  #onOpen;
  /** A saved set, which stands in for its scenario until the link asks for another. @type {{ file: File, settings: string } | undefined} */
  #saved;
  /** The last file that was no saved set, and what it was read with. @type {{ file: File, options: [string, string][] } | undefined} */
  #catalog;
  #openedCount = 0;

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   * @param {import('../worker/bridge.js').Bridge} bridge
   * @param {() => void} onOpen Called when a saved set is to replace the one shown.
   */
  constructor(link, model, bridge, onOpen) {
    this.#link = link;
    this.#model = model;
    this.#bridge = bridge;
    this.#onOpen = onOpen;
  }

  /** The saved set that a link's scenario stands for, if any. @param {string} text */
  savedFor(text) {
    if (this.#saved?.settings !== sorted(text)) this.#saved = undefined;
    return this.#saved?.file;
  }

  /** Reads the last table again. @param {[string, string][]} options What it leaves out. */
  reread(options) {
    if (this.#catalog) this.open(this.#catalog.file, options);
  }

  /**
   * @param {File} file
   * @param {[string, string][]} [options]
   */
  async open(file, options = []) {
    const model = this.#model;
    const limit = model.parts.runtime?.catalog.max_file_bytes ?? Infinity;
    this.#link.update({ view: 'files', step: undefined });
    model.set({ fileNote: { text: `Reading ${file.name}…` } });
    try {
      if (file.size > limit)
        throw new Error(`it has ${Math.ceil(file.size / 1e6)} MB, and the page reads at most ${limit / 1e6} MB`);
      const track = { file, number: ++this.#openedCount };
      const systemLink = await this.#bridge.call('openTrack', track);
      if (systemLink !== undefined) {
        model.set({ fileNote: undefined, track });
        return this.#link.replace({ ...settingsOf(systemLink), view: 'track' });
      }
      this.#catalog = { file, options };
      const { link, orbits, notes } = await this.#bridge.call('open', this.#catalog);
      model.set({ fileNote: undefined });
      if (orbits) {
        const { total, forRoutes, forTransfers, first } = orbits;
        const table = { name: file.name, link, notes, total, forRoutes, forTransfers };
        model.set({ catalog: { ...table, listing: WHOLE_TABLE, matches: total, orbits: [] } });
        return await this.list({ start: first - (first % ORBITS_PER_PAGE) });
      }
      this.#catalog = undefined;
      model.set({ catalog: undefined });
      // Saved transfers are quick to compute again.
      if (settingsOf(link).view === 'transfer') return this.#link.replace(settingsOf(link));
      this.#saved = { file, settings: sorted(link) };
      this.#link.replace({ ...settingsOf(link), view: 'files' });
      this.#onOpen();
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      const needsOptions = options.length > 0 || /name them|as a mass ratio/.test(message);
      model.set({ catalog: undefined, fileNote: { text: `${file.name}: ${message}.`, isError: true, needsOptions } });
    }
  }

  /** Searches the catalog, sorts it or turns its page. @param {Partial<OrbitListing>} changes */
  async list(changes) {
    const { catalog } = this.#model.parts;
    if (!catalog) return;
    const listing = { ...catalog.listing, ...changes };
    let page = await this.#bridge.call('orbits', listing);
    // A worker that has been restarted has forgotten the catalog.
    if (!page && this.#catalog) {
      await this.#bridge.call('open', this.#catalog);
      page = await this.#bridge.call('orbits', listing);
    }
    const latest = this.#model.parts.catalog;
    this.#model.set({ catalog: latest && { ...latest, ...page, listing } });
  }

  /** @param {CatalogOrbit} orbit */
  visit({ state, period, jacobi }) {
    const system = settingsOf(this.#model.parts.catalog?.link ?? '');
    this.#link.replace({ ...system, jacobi: String(jacobi), orbit: [...state, period].join('_'), view: 'files' });
  }

  /**
   * Makes an orbit of the table one end of the plan. The other stays, if it is of the same system.
   * @param {'departure' | 'arrival'} end
   * @param {CatalogOrbit} orbit
   */
  takeForTransfer(end, { state, period }) {
    const system = settingsOf(this.#model.parts.catalog?.link ?? '');
    const isSameSystem = ['system', 'mass-ratio'].every((key) => system[key] === this.#link.text(key));
    const other = end === 'departure' ? 'arrival' : 'departure';
    const kept = isSameSystem && this.#link.text(other) ? this.#link.entries([other, USUAL_ENDS[other].pointKey]) : [];
    this.#link.replace({
      ...system,
      ...Object.fromEntries(kept),
      [end]: [...state, period].join('_'),
      view: 'transfer',
    });
  }

  /** The set, or the list of transfers if that is shown. @param {[string, string][]} options */
  setFile(options) {
    if (this.#model.parts.transfers) return this.#bridge.call('transfersFile', options);
    return this.#bridge.call('setFile', options);
  }

  /**
   * The table of a family of periodic orbits.
   * @param {import('../types.js').Order} order
   * @param {[string, string][]} options
   */
  familyFile(order, options) {
    return this.#bridge.call('orbitsFile', { ...order, keys: [...order.keys, ...options] });
  }

  /** The flight that the craft is on. @param {[string, string][]} options */
  flightFile(options) {
    const order = this.#model.parts.real?.order ?? idealOrder(this.#model.parts);
    if (!order) throw new Error('there is no flight to save yet');
    return this.#bridge.call('flightFile', { ...order, keys: [...order.keys, ...options] });
  }
}

/** A link's settings in a form that does not depend on their order. @param {string} text */
const sorted = (text) => JSON.stringify(Object.entries(settingsOf(text)).sort());
