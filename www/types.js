// The types that the page and its worker share. The engine is the Rust library compiled to WebAssembly, and its types
// are generated from its source; here they get short names. This file has no code.

/** @typedef {import('../pkg/single/heteroclinic.js').Atlas} Atlas */
/** @typedef {import('../pkg/single/heteroclinic.js').Backdrop} Backdrop */
/** @typedef {import('../pkg/single/heteroclinic.js').Budget} Budget */
/** @typedef {import('../pkg/single/heteroclinic.js').StopsView} StopsView */
/** @typedef {import('../pkg/single/heteroclinic.js').Catalog} Catalog */
/** @typedef {import('../pkg/single/heteroclinic.js').CatalogOrbit} CatalogOrbit */
/** @typedef {import('../pkg/single/heteroclinic.js').Connection} Connection */
/** @typedef {import('../pkg/single/heteroclinic.js').Curve} RouteCurve */
/** @typedef {import('../pkg/single/heteroclinic.js').EndView} EndView */
/** @typedef {import('../pkg/single/heteroclinic.js').Engine} Engine */
/** @typedef {import('../pkg/single/heteroclinic.js').Forecast} Forecast */
/** @typedef {import('../pkg/single/heteroclinic.js').Highlight} Highlight */
/** @typedef {import('../pkg/single/heteroclinic.js').Landmarks} Landmarks */
/** @typedef {import('../pkg/single/heteroclinic.js').Picture} Picture */
/** @typedef {import('../pkg/single/heteroclinic.js').PlanView} Plan */
/** @typedef {import('../pkg/single/heteroclinic.js').OrbitListing} OrbitListing */
/** @typedef {import('../pkg/single/heteroclinic.js').Pointer} Pointer */
/** @typedef {import('../pkg/single/heteroclinic.js').ReachView} ReachView */
/** @typedef {import('../pkg/single/heteroclinic.js').Report} Report */
/** @typedef {import('../pkg/single/heteroclinic.js').Scenario} Scenario */
/** @typedef {import('../pkg/single/heteroclinic.js').Selection} Selection */
/** @typedef {import('../pkg/single/heteroclinic.js').Selector} Selector */
/** @typedef {import('../pkg/single/heteroclinic.js').TorusView} Torus */
/** @typedef {import('../pkg/single/heteroclinic.js').TransferList} TransferList */
/** @typedef {import('../pkg/single/heteroclinic.js').Order} Order */
/** @typedef {import('../pkg/single/heteroclinic.js').FlightView} FlightView */
/** @typedef {import('../pkg/single/heteroclinic.js').FamilyView} FamilyView */
/** @typedef {import('../pkg/single/heteroclinic.js').MemberView} MemberView */
/** @typedef {import('../pkg/single/heteroclinic.js').DayInSky} DayInSky */
/** @typedef {import('../pkg/single/heteroclinic.js').Sketch} Sketch */
/** @typedef {import('../pkg/single/heteroclinic.js').TossView} TossView */
/** @typedef {import('../pkg/single/heteroclinic.js').Wall} Wall */

/**
 * A scenario, and where its expansions come from.
 * @typedef {{ scenario: Scenario, system: { key: string, isPrecomputed: boolean }, usesSeries?: boolean }} Subject
 */

/** A flown path that the visitor has opened. Its number tells it from those before. @typedef {{ file: File, number: number }} TrackFile */

/** The order of a track has its file. @typedef {Order & { track?: TrackFile }} FlightOrder */

/**
 * What a call may send back before its result.
 * @typedef {{ progress?: Report, picture?: Picture, preview?: Picture, end?: EndView, soFar?: TransferList, budget?: Budget, notice?: string }} News
 */

/**
 * A call under way, as the worker sees it.
 * @typedef {{ tell: (news: News) => void, onProgress: (report: Report) => void, signal: AbortSignal }} Job
 */

export {};
