// Single flights that are not the set's: transfers with a burn, a journey, and the selected route or transfer in the real sky.
//
// Like the other details, each is computed only while a panel shows it. The days of the epoch's month come last, one at a
// time while the page is idle.

import { Latest } from './latest.js';
import { JOURNEY_KEYS, ROUTE_KEYS, SKY_KEYS } from './link-keys.js';
import { shownFor } from './panels.js';

/** @import { Flown, Subject } from '../types.js' */

/**
 * What is to be flown in the real sky, as far as it is known yet.
 * @param {import('./model.js').Parts} parts
 * @returns {Flown | undefined}
 */
export function flownOf({ transfers, transfer, selection }) {
  if (transfers) return transfer?.row;
  return selection?.orbits.length ? selection.connection : undefined;
}

export class Flights {
  #link;
  #model;
  #bridge;
  #onError;
  #tasks = { list: new Latest(), row: new Latest(), real: new Latest(), journey: new Latest() };
  /** @type {Subject | undefined} */
  #subject;

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   * @param {import('../worker/bridge.js').Bridge} bridge
   * @param {(error: Error) => void} onError
   */
  constructor(link, model, bridge, onError) {
    this.#link = link;
    this.#model = model;
    this.#bridge = bridge;
    this.#onError = onError;
    model.watch(['transfers'], () => this.#updateRow());
    model.watch(['selection', 'transfer'], () => this.#updateReal());
  }

  /** @param {Subject} [subject] The scenario whose set has been settled. With none, the work stops. */
  update(subject) {
    this.#subject = subject;
    this.#updateList();
    this.#updateRow();
    this.#updateReal();
    this.#updateJourney();
  }

  #updateJourney() {
    const [model, subject] = [this.#model, this.#subject];
    const isShown = shownFor(this.#link).journey;
    if (!isShown || !subject) {
      this.#tasks.journey.stop();
      return model.set({ journey: isShown ? { note: 'Joining the routes…' } : undefined });
    }
    const wanted = { scenario: subject.scenario, query: this.#link.entries(JOURNEY_KEYS) };
    this.#tasks.journey.run(
      wanted,
      async (signal) =>
        model.set({ journey: { view: await this.#bridge.call('journey', wanted, { signal }), note: '' } }),
      (error) => {
        model.set({ journey: { note: error.message, isError: true } });
        this.#onError(error);
      },
    );
  }

  #updateList() {
    const [model, subject] = [this.#model, this.#subject];
    if (!shownFor(this.#link).transfers) model.set({ transfers: undefined });
    if (!shownFor(this.#link).transfers || !subject) return this.#tasks.list.stop();
    const wanted = { scenario: subject.scenario, query: this.#link.entries(ROUTE_KEYS) };
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      model.set({ transfers: { note: 'Searching both tubes…' } });
      const list = await this.#bridge.call('transfers', wanted, { signal });
      model.set({ transfers: { list, note: [list.message, ...list.warnings].join(' ') } });
    };
    this.#tasks.list.run(wanted, work, (error) => {
      model.set({ transfers: { note: error.message, isError: true } });
      this.#onError(error);
    });
  }

  #updateRow() {
    const list = this.#model.parts.transfers?.list;
    if (!list?.rows.length) {
      this.#tasks.row.stop();
      return this.#model.set({ transfer: undefined });
    }
    const row = Math.min(this.#link.value('transfer') ?? 1, list.rows.length);
    this.#tasks.row.run(row, async (signal) => {
      this.#model.set({ transfer: { ...(await this.#bridge.call('transfer', row, { signal })), row } });
    });
  }

  #updateReal() {
    const [model, subject, flown] = [this.#model, this.#subject, flownOf(this.#model.parts)];
    if (!subject || !flown || !shownFor(this.#link).sky || this.#link.value('model') !== 'ephemeris') {
      this.#tasks.real.stop();
      return model.set({ real: undefined, month: undefined });
    }
    const wanted = { scenario: subject.scenario, flown, query: this.#link.entries(SKY_KEYS) };
    this.#tasks.real.run(
      wanted,
      (signal) => this.#flyReal(wanted, signal),
      (error) => {
        model.set({ real: { note: error.message, isError: true }, month: undefined });
        this.#onError(error);
      },
    );
  }

  /**
   * @param {{ scenario: Subject['scenario'], flown: Flown, query: [string, string][] }} wanted
   * @param {AbortSignal} signal
   */
  async #flyReal(wanted, signal) {
    const model = this.#model;
    model.set({ real: { note: 'Correcting the route…' } });
    const [today, days] = await this.#bridge.call('prepareSky', wanted, { signal });
    try {
      const view = await this.#bridge.call('realFlight', wanted, { signal });
      model.set({ real: { view, note: view.message } });
    } catch (error) {
      // A day on which the route cannot be flown is when the others matter most.
      if (!(error instanceof Error && error.name === 'OutOfReachError')) throw error;
      model.set({ real: { note: error.message, isError: true } });
    }
    /** @type {import('../types.js').Bend[]} */
    const known = [];
    while (known.length < days) {
      known.push(
        await this.#bridge.call('bend', { ...wanted, days: known.length + 1 - today }, { signal, isIdle: true }),
      );
      model.set({ month: { days, today, known } });
    }
  }
}
