// What has been computed, as one object of named parts. The explorer sets parts as the worker's results come in. Each
// view watches the parts that it draws, and is called when one of them is replaced. Nothing here computes or draws.

/** @import { Atlas, Backdrop, Budget, Catalog, CatalogOrbit, DayInSky, EndView, FamilyView, FlightView, Forecast, Highlight, Landmarks, MemberView, OrbitListing, Order, Picture, Plan, ReachView, Report, Selection, Sketch, StopsView, Torus, TossView, TrackFile, TransferList } from '../types.js' */

/** A flight with the order that gave it, or else a note on why there is none. @typedef {{ view?: FlightView, order?: Order, note: string, isError?: boolean }} Flight */

/** A list with the order that gave it, or else a note on why there is none, and what the search has so far. @typedef {{ list?: TransferList, soFar?: TransferList, order?: Order, note: string, isError?: boolean, progress?: Report }} Transfers */

/**
 * @typedef {object} Parts
 * @property {'loading' | 'computing' | 'ready' | 'error'} status
 * @property {boolean} [isWorking] Whether anything that is shown is still being computed, be it the set or a panel's detail.
 * @property {Report} [progress]
 * @property {Error} [error]
 * @property {string} [notice] What the worker had to work around.
 * @property {{ threads: number, isShared: boolean, catalog: Catalog }} [runtime]
 * @property {Backdrop} [backdrop]
 * @property {Picture} [picture]
 * @property {Forecast} [forecast] Predicted routes, which stand in for the picture from a move of the slider until
 *   the checked set has come.
 * @property {Forecast['selected']} [forecastRoute] The predicted selection, which comes a little later than the routes.
 * @property {boolean} [isPreview] Whether the picture is from a series of lower order.
 * @property {(EndView | undefined)[]} ends
 * @property {Selection} [selection]
 * @property {Selection} [hover] The route under the pointer.
 * @property {Torus & { side: number }} [torus]
 * @property {Float32Array} [amplitudes] The z amplitudes at both ends of the picture's marks.
 * @property {Highlight} [highlight] The routes between chosen orbits, or nearest to an imported one.
 * @property {{ note: string, isError?: boolean }} [highlightNote] What there is to say of those, or why there are none.
 * @property {Plan} [plan] Which searches can join the link's two ends.
 * @property {boolean} [isPlanning] Whether that is still the plan of an earlier link.
 * @property {Transfers} [transferSearch] The plan's search for transfers with burns.
 * @property {Transfers} [transfers] That search, while the scene shows it in place of the set.
 * @property {{ view?: MemberView, order?: Order, note: string, isError?: boolean }} [member] The periodic orbit that a panel
 *   shows in place of the set, with the order of its flight; or else a note on why there is none.
 * @property {FamilyView} [family] That orbit's family.
 * @property {Flight & { whole?: string, row?: number, budget?: Budget, progress?: Report }} [flight] What a panel shows in place of the set: the flight of a
 *   command that gives a `whole` one, a `row` of the transfers, or the turns of the `member`. A mission that is under way has its `budget` so far.
 * @property {StopsView & { text: string }} [stops] Those of a mission, with the link's text that they were read from.
 * @property {TrackFile} [track] The flown path that was last opened.
 * @property {boolean} [isStopped] Whether the visitor has stopped the search for that mission.
 * @property {{ view?: ReachView, note: string }} [reach] The portraits in which a chain's ends are picked, or why its departure is not shown.
 * @property {ReachView} [hops] What that departure reaches, as far as it is known yet.
 * @property {Flight} [real] That flight, or the selected route, in the real sky.
 * @property {{ days: number, today: number, known: DayInSky[] }} [month] How the real flight fares on each day of its month.
 * @property {Landmarks} [landmarks]
 * @property {Atlas & { isWhole: boolean }} [atlas]
 * @property {boolean} [hasAllPreviews] Whether every energy of the slider has a forecast, so that idle work has ended.
 * @property {string} [savedName] The file that the picture is from, if it was not computed.
 * @property {{ text: string, isError?: boolean, needsOptions?: boolean }} [fileNote]
 * @property {{ name: string, link: string, notes: string[], total: number, forRoutes: number, forTransfers: number, listing: OrbitListing, matches: number, orbits: CatalogOrbit[] }} [catalog]
 *   An opened table of orbits, and one page of its orbits.
 * @property {{ svg?: string, message?: string, isBusy?: boolean }} figure
 * @property {import('./tour-steps.js').Stage} [stage] What the scene is limited to, for one idea at a time.
 * @property {Sketch & { name: string }} [sketch] One stage of the method.
 * @property {TossView} [thrown] A craft that the visitor has thrown.
 * @property {TossView} [nudged] The selected route with a little more or less speed.
 * @property {number} flown How much of its flight the craft has done: 0 on leaving one orbit, and 1 on reaching the other.
 * @property {boolean} [isPlaying] Whether that moves on by itself.
 * @property {number} [opening] From 1 while a first visit looks at the two bodies, to 0 once it has closed in on the routes.
 * @property {boolean} [isPresenting] Whether the page is set for a lecture hall. That belongs to this screen, and not to the link.
 */

export class Model {
  /** @type {Parts} */
  parts = { status: 'loading', ends: [], figure: {}, flown: 0 };
  /** @type {{ keys: (keyof Parts)[], react: (parts: Parts) => void }[]} */
  #watchers = [];

  /** @param {Partial<Parts>} changes */
  set(changes) {
    const changed = /** @type {(keyof Parts)[]} */ (Object.keys(changes)).filter(
      (key) => changes[key] !== this.parts[key],
    );
    Object.assign(this.parts, changes);
    for (const { keys, react } of this.#watchers) {
      if (keys.some((key) => changed.includes(key))) react(this.parts);
    }
  }

  /**
   * Calls `react` now, and whenever one of the parts changes.
   * @param {(keyof Parts)[]} keys
   * @param {(parts: Parts) => void} react
   */
  watch(keys, react) {
    this.#watchers.push({ keys, react });
    react(this.parts);
  }
}
