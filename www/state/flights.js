// The single flight that a panel asks for, whatever its kind; the list of transfers that it may be chosen from; and that flight, or
// the selected route, in the real sky.
//
// Like the other details, each is computed only while a panel shows it. The days of the epoch's month come last, a few at a
// time, so that the visitor's next wish need not wait for all.

import { Latest } from './latest.js';
import { SKY_KEYS, keysOf } from './link-keys.js';
import { searchKeys, shownFor, usesSet } from './panels.js';
import { END_KEYS } from './usual-ends.js';

/** @import { FlightOrder, News, Order, Scenario, Subject } from '../types.js' */

const NO_TRANSFERS = { note: '' };
/** A call that takes longer is felt when the visitor asks for something else. */
const SHORT_CALL_MS = 200;
const COMPUTING = 'Computing the flight…';
const STOPPED = 'Stopped. The legs that were found are kept.';

/** The engine's advice names a flag where the page has a menu. @param {string} message */
const inPagesTerms = (message) => message.replace('with --burns 2', 'under “Most burns”');

/** @type {(command: string, scenario: Scenario, keys?: [string, string][]) => Order} */
export const orderOf = (command, scenario, keys = []) => ({ command, scenario: JSON.stringify(scenario), keys });

/**
 * How to ask the engine for the flight of the circular problem that is shown, once that is known.
 * @param {import('./model.js').Parts} parts
 * @returns {Order | undefined}
 */
export function idealOrder({ transfers, flight, selection, backdrop }) {
  if (transfers || flight) return flight?.view && flight.order;
  if (!backdrop || !selection?.orbits.length) return undefined;
  return { ...orderOf('trajectory', backdrop.scenario), connection: selection.connection };
}

export class Flights {
  #link;
  #model;
  #bridge;
  #onError;
  #tasks = { transfers: new Latest(), flight: new Latest(), real: new Latest() };
  /** @type {Subject | undefined} */
  #subject;
  /** All of the order whose month is shown, but for its date. */
  #undated = '';
  /** The order of the last flight that was asked for. */
  #ordered = '';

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
    model.watch(['transferSearch'], () => this.#showTransfers());
    model.watch(['transfers', 'member', 'stops', 'isStopped'], () => this.#updateFlight());
    model.watch(['selection', 'flight'], () => this.#updateReal());
  }

  /** @param {Subject} [subject] The scenario whose set has been settled. With none, the work stops. */
  update(subject) {
    this.#subject = subject;
    this.#updateTransfers();
    this.#showTransfers();
    this.#updateFlight();
    this.#updateReal();
  }

  #updateTransfers() {
    const model = this.#model;
    const keys = shownFor(this.#link).plan ? searchKeys(this.#link, model.parts, 'burn') : undefined;
    if (!keys || !this.#subject) {
      this.#tasks.transfers.stop();
      return model.set({ transferSearch: undefined });
    }
    const order = orderOf('transfer', this.#subject.scenario, keys);
    /** @type {import('./model.js').Transfers} */
    let search = { note: 'Searching…', progress: { label: '', fraction: 0 } };
    /** @param {News} news */
    const onNews = ({ progress = search.progress, soFar = search.soFar }) => {
      search = { progress, soFar, note: soFar?.rows.length ? soFar.message : search.note };
      model.set({ transferSearch: search });
    };
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      onNews({});
      const list = await this.#bridge.call('transfers', order, { signal, onNews });
      model.set({ transferSearch: { list, order, note: inPagesTerms([list.message, ...list.warnings].join(' ')) } });
    };
    this.#tasks.transfers.run(order, work, (error) => {
      model.set({ transferSearch: { note: inPagesTerms(error.message), isError: true } });
      this.#onError(error);
    });
  }

  /** The set leaves the scene when a transfer is chosen, and when it has nothing to do with the plan's two ends. */
  #showTransfers() {
    const { plan, transferSearch } = this.#model.parts;
    const isChosen = this.#link.value('view') === 'transfer' && (!plan || plan.burn.ends);
    const isShown = shownFor(this.#link).plan && (isChosen || !usesSet(this.#model.parts));
    // Until there is a list, the scene has nothing new to draw.
    const transfers = transferSearch?.list ? transferSearch : NO_TRANSFERS;
    this.#model.set({ transfers: isShown ? transfers : undefined });
  }

  /** @returns {{ order?: FlightOrder, row?: number, lacksEnd?: boolean }} A whole flight, unless an end or a file is yet to be chosen; or else a row of the transfers. */
  #wantedFlight() {
    const command = shownFor(this.#link).flight;
    if (command) {
      const keys = this.#link.entries(keysOf(command));
      const { track } = this.#model.parts;
      if (command === 'track') {
        return {
          order: this.#subject && track && { ...orderOf(command, this.#subject.scenario, keys), track },
          lacksEnd: !track,
        };
      }
      const lacksEnd = END_KEYS.some((end) => keysOf(command).includes(end) && !this.#link.text(end));
      const lacksStops = command === 'mission' && this.#model.parts.stops?.text !== (this.#link.text('stops') ?? '');
      return {
        order: this.#subject && !lacksEnd && !lacksStops ? orderOf(command, this.#subject.scenario, keys) : undefined,
        lacksEnd,
      };
    }
    const { list, order } = this.#model.parts.transfers ?? {};
    if (!list?.rows.length || !order) return {};
    const row = Math.min(this.#link.value('transfer') ?? 1, list.rows.length);
    return { order: { ...order, keys: [['select', String(row)]] }, row };
  }

  #updateFlight() {
    const model = this.#model;
    const { member } = model.parts;
    if (member) {
      this.#tasks.flight.stop();
      const { view, order } = member;
      if (!model.parts.flight || model.parts.flight.view !== view?.flight) {
        model.set({ flight: { view: view?.flight, order, note: '' } });
      }
      return;
    }
    const { order, row, lacksEnd } = this.#wantedFlight();
    const whole = shownFor(this.#link).flight;
    if (!order || whole !== model.parts.flight?.whole) {
      this.#tasks.flight.stop();
      model.set({ flight: whole ? { whole, note: lacksEnd ? '' : COMPUTING } : undefined });
    }
    if (!order) return;
    const isNew = JSON.stringify(order) !== this.#ordered;
    this.#ordered = JSON.stringify(order);
    if (isNew) model.set({ isStopped: false });
    if (model.parts.isStopped) {
      this.#tasks.flight.stop();
      return model.set({ flight: { ...model.parts.flight, note: STOPPED } });
    }
    /** @param {News} news */
    const onNews = (news) => whole === 'mission' && model.set({ flight: { ...model.parts.flight, ...news, note: '' } });
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      // A search between ends takes a while, and the last flight is not theirs.
      const hasEnds = whole && keysOf(whole).some((key) => key === 'arrival' || key === 'stops');
      if (hasEnds) model.set({ flight: { whole, note: COMPUTING } });
      const view = await this.#bridge.call('flight', order, { signal, onNews });
      model.set({ flight: { whole, row, order, view, note: '' } });
    };
    this.#tasks.flight.run(order, work, (error) => {
      model.set({ flight: { whole, note: error.message, isError: true } });
      this.#onError(error);
    });
  }

  #updateReal() {
    const model = this.#model;
    const ideal = idealOrder(model.parts);
    if (!this.#subject || !ideal || !shownFor(this.#link).sky || this.#link.value('model') !== 'ephemeris') {
      this.#tasks.real.stop();
      return model.set({ real: undefined, month: undefined });
    }
    /** @type {Order} */
    const order = { ...ideal, keys: [...ideal.keys, ['model', 'ephemeris'], ...this.#link.entries(SKY_KEYS)] };
    this.#tasks.real.run(
      order,
      (signal) => this.#flyReal(order, signal),
      (error) => {
        model.set({ real: { note: error.message, isError: true }, month: undefined });
        this.#onError(error);
      },
    );
  }

  /**
   * @param {Order} order
   * @param {AbortSignal} signal
   */
  async #flyReal(order, signal) {
    const model = this.#model;
    const epoch = this.#link.text('epoch') ?? '';
    const undated = JSON.stringify({ ...order, keys: order.keys.filter(([key]) => key !== 'epoch') });
    // Picking one of the month's days leaves the others as they are.
    const isSameMonth = undated === this.#undated && model.parts.month?.known.some((day) => day.epoch === epoch);
    const month = isSameMonth ? model.parts.month : undefined;
    this.#undated = undated;
    model.set({
      real: { note: `Correcting the ${model.parts.member ? 'orbit' : model.parts.stops ? 'mission' : 'route'}…` },
      month,
    });
    try {
      const view = await this.#bridge.call('flight', order, { signal });
      model.set({ real: { order, view, note: view.story.join(' ') } });
    } catch (error) {
      // A day on which the route cannot be flown is when the others matter most.
      if (!(error instanceof Error && error.name === 'OutOfReachError')) throw error;
      model.set({ real: { note: error.message, isError: true } });
    }
    const [today, days] = await this.#bridge.call('dayOfMonth', epoch, { signal });
    const known = [...(month?.known ?? [])];
    if (month) model.set({ month: { days, today, known } });
    // Several days at once share the ideal flight and the threads. A call cannot be cancelled, so it must stay short.
    let count = 2;
    while (known.length < days) {
      const start = performance.now();
      const next = Int32Array.from(
        { length: Math.min(count, days - known.length) },
        (_, i) => known.length + i + 1 - today,
      );
      // A visitor who is looking waits for the days, so they go before the slider's previews.
      const options = { signal, isIdle: document.hidden };
      known.push(...(await this.#bridge.call('daysInSky', { order, days: next }, options)));
      if (performance.now() - start < SHORT_CALL_MS) count *= 2;
      model.set({ month: { days, today, known } });
    }
  }
}
