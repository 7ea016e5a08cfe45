// What the release 0af2d40 added to the npm interface in `released.mjs`, used as another project would use it.
// `packages.test.js` type-checks this file and runs it beside the installed package. Do not edit it to follow a change.

import { connections, ephemerisFlight, journey, journeyFile, routes, trajectoryFile, transfers } from 'heteroclinic';

/** @import { Connection, ConnectionSet, Conventions, EndOrbit, EphemerisFlight, EphemerisOptions } from 'heteroclinic' */
/** @import { Frame, Journey, JourneyQuery, Limits, OrbitFamily, Point, Scenario, Status } from 'heteroclinic' */
/** @import { Transfer, Transfers } from 'heteroclinic' */

/** @typedef {[number, number]} Pair */
/** @typedef {[number, number, number, number, number, number]} State */
/** @typedef {{ resonance: string, semimajor_axis: number, eccentricity: number, inclination_deg: number }} Ellipse */

/**
 * An empty project has no types for `node:assert`.
 * @param {unknown} holds
 * @param {string} claim
 */
function check(holds, claim) {
  if (!holds) throw new Error(`it is not true that ${claim}`);
}

/**
 * Checks that each field is there. Its type is checked where the fields are gathered.
 * @param {string} name
 * @param {object | null | undefined} object
 * @param {string} fields With spaces between them.
 */
function checkFields(name, object, fields) {
  for (const field of fields.split(' ')) check(object && field in object, `${name} has ${field}`);
}

const CONVENTIONS = 'origin units length_unit_km time_unit_s jacobi_convention link';
/** @type {OrbitFamily[]} */
const HALOS = ['northern-halo', 'southern-halo'];
/** @type {Transfer['limit'][]} */
const LIMITS = ['longest-flight', 'least-altitude', 'departure-orbit', 'arrival-orbit'];
/** @type {Scenario['via'][]} */
const WAYS = ['exterior', 'near', 'interior'];
/** @type {Scenario['jacobi_convention'][]} */
const [JPL, KOON] = ['jpl', 'koon'];

for (const [name, file] of [
  ['de421.bin', 'de421.bin'],
  ['heteroclinic.wasm', '.wasm'],
])
  check(import.meta.resolve(`heteroclinic/${name}`).endsWith(file), `${name} is exported`);

let reports = 0;
const listening = { onProgress: () => void reports++ };
/** @type {Limits} */
const limits = { least_altitude: 100, longest_flight: 25 };

// The free routes of a halo.

const free = await routes({ method: 'fates' }, { departure: 'northern-halo:15250', ...limits }, listening);
/**
 * @type {ConnectionSet & {
 *   departure_orbit?: EndOrbit | null, arrival_orbit?: EndOrbit | null, nearest?: { max_z: number } | null,
 *   departures: { family: OrbitFamily, z_amplitude: Pair }[], arrivals: { family: OrbitFamily, z_amplitude: Pair }[],
 * }}
 */
const routeFields = free;
checkFields('routes', routeFields, `departure_orbit arrival_orbit departures arrivals nearest ${CONVENTIONS}`);
checkFields('a range', free.arrivals[0], 'family z_amplitude');
check(reports > 0 && free.departure_orbit?.family === HALOS[0], 'the halo is found, and progress is reported');
/** @type {{ exact?: boolean, polished?: boolean, arrival_orbit?: { rotation_number?: number } }[]} */
const exactRoutes = free.connections;
check(
  exactRoutes.length === 2 && exactRoutes.every(({ exact, polished }) => exact && !polished),
  'its routes are exact',
);
check(
  exactRoutes.some((route) => route.arrival_orbit?.rotation_number),
  'a torus has a rotation number',
);
const reaching = await routes({ jacobi: 3.15, jacobi_convention: JPL, method: 'fates' }, { arrival: 'southern-halo' });
check(reaching.arrival_orbit?.family === HALOS[1], 'the arrival can be chosen');

// Transfers with a burn.

reports = 0;
/** @type {Transfers} */
const list = await transfers(
  { frame: 'jpl' },
  {
    departure: [1.179320600344712, 0, 0.03913233831048542, 0, -0.16413816417816895, 0, 3.402931483347786],
    arrival: 'L1:northern-halo:20000',
    ...limits,
  },
  listening,
);
/**
 * @type {Conventions & {
 *   format_version: number, frame: Frame, mass_ratio: number, scenario: Scenario, longest_flight: number,
 *   least_distance: number, message: string, warnings: string[], transfers: Transfer[],
 * }}
 */
const listFields = list;
checkFields('a list', listFields, `format_version mass_ratio scenario longest_flight least_distance ${CONVENTIONS}`);
check(reports > 0 && list.frame === 'jpl' && list.message && list.warnings, 'the list is in its frame');
/**
 * @type {{
 *   point: Point, family?: OrbitFamily | null, state: State, period: number, jacobi: number,
 *   amplitudes: [number, number, number], stability_index: number,
 * }[]}
 */
const ends = [list.departure_orbit, list.arrival_orbit];
for (const end of ends) checkFields('an end', end, 'point family state period jacobi amplitudes stability_index');
/**
 * @type {{
 *   delta_v: number, delta_v_m_s?: number, time_of_flight: number, burn: { time: number, before: State, after: State },
 *   min_distance: number, max_z: number, residual: number, departure_phase: number, arrival_phase: number,
 * }}
 */
const cheapest = list.transfers[0];
checkFields('a transfer', cheapest, 'delta_v time_of_flight min_distance max_z residual departure_phase arrival_phase');
checkFields('a burn', cheapest.burn, 'time before after');
check(Math.abs(Number(cheapest.delta_v_m_s) - 83.25) < 0.01, 'the cheapest comes first');
check(list.transfers[0].limit === LIMITS[0], 'it names its limit');

const legs = JSON.parse(await trajectoryFile(list, { select: 1, frame: 'paper', units: 'km' }));
check(legs.transfer.delta_v === list.transfers[1].delta_v && legs.frame === 'paper', 'a transfer can be chosen');
/** @type {string} */
const labeled = await trajectoryFile(list, {
  format: 'oem',
  model: 'circular',
  epoch: '2030-01-31',
  time_system: 'utc',
  center_name: 'Luna',
  oem_version: '1.0',
});
for (const line of ['CCSDS_OEM_VERS = 1.0', 'CENTER_NAME = LUNA', 'TIME_SYSTEM = UTC', 'START_TIME = 2030-01-31T00'])
  check(labeled.includes(line), `an OEM file says ${line}`);

// The real sky.

/** @type {EphemerisOptions} */
const when = { epoch: '2030-01-31T12:00:00', time_system: 'utc', turns: 0 };
/** @type {EphemerisFlight[]} */
const flights = [await ephemerisFlight(free, { ...when, select: 1 }), await ephemerisFlight(list, when)];
for (const flight of flights) {
  /**
   * @type {{
   *   format_version: number, center: string, time_system: string, start: string, departure: string,
   *   burn?: string | null, arrival: string, end: string, turns: number, delta_v_m_s?: number | null, moved_km: number,
   *   position_defect_m: number, velocity_defect_mm_s: number, min_distance_km: number, crossings: number,
   *   link: string, message: string, columns: string[], states: number[][],
   * }}
   */
  const real = flight;
  checkFields('a real flight', real, 'format_version start burn arrival end delta_v_m_s moved_km position_defect_m');
  checkFields('a real flight', real, 'velocity_defect_mm_s min_distance_km crossings link message');
  check(real.center === 'Moon' && real.time_system === 'UTC' && real.turns === 0, 'it is flown as asked');
  check(real.departure.startsWith(when.epoch), 'it leaves at its epoch');
  check(real.columns.length === 7 && real.states[0].length === 7, 'a state is a time and six components');
}
check(!flights[0].burn && flights[1].burn, 'only the transfer burns');
const realOem = await trajectoryFile(free, { model: 'ephemeris', epoch: '2030-01-31', turns: 1, format: 'oem' });
check(realOem.includes('DE421') && realOem.includes('With 1 turn'), 'a real flight is written');

// Around the large body.

/** @type {Scenario} */
const inside = { jacobi: 3.15, via: WAYS[2], resonance: '2:1', longest_flight: 100, count: 3 };
const around = await connections(inside);
/**
 * @type {{
 *   resonances?: string[],
 *   pieces?: {
 *     resonance: string, status: Status, semimajor_axis: Pair, eccentricity: Pair, inclination_deg: Pair,
 *     time_of_flight: Pair,
 *   }[],
 *   connections: (Connection & { large_body_orbit?: Ellipse })[],
 * }}
 */
const { resonances, pieces, connections: laps } = around;
check(resonances?.join() === '2:1' && around.from === 'L1', 'the way implies its point');
checkFields('a piece', pieces?.[0], 'resonance status semimajor_axis eccentricity inclination_deg time_of_flight');
checkFields('an ellipse', laps[0].large_body_orbit, 'resonance semimajor_axis eccentricity inclination_deg');

/** @type {JourneyQuery} */
const query = { exterior: '1:3', interior: '2:1', turns: [0, 1] };
/** @type {Journey} */
const trip = await journey({ jacobi: 3.162, jacobi_convention: KOON }, query);
/**
 * @type {Conventions & {
 *   format_version: number, frame: Frame, mass_ratio: number, energy: number, jacobi: number, scenario: Scenario,
 *   turns: Pair, parts: { via: Scenario['via'], times: Pair, large_body_orbit?: Ellipse }[], min_distance: number,
 *   defect: number, columns: string[], states: number[][],
 * }}
 */
const tripFields = trip;
checkFields(
  'a journey',
  tripFields,
  `format_version frame mass_ratio energy scenario min_distance defect ${CONVENTIONS}`,
);
check(Math.abs(trip.jacobi - 3.15) < 1e-4 && trip.turns.join() === '0,1', 'the journey is as asked');
check(
  trip.parts.every(({ via, times }, index) => via === WAYS[index] && times[0] < times[1]),
  'it takes each way',
);
check(trip.parts[0].large_body_orbit?.resonance === '1:3', 'it keeps to its resonance');
check(trip.columns[7] === 'semimajor_axis' && trip.states[0].length === 8, 'each state has its semimajor axis');

/** @type {string[]} */
const [json, csv, oem] = [
  await journeyFile({ jacobi: 3.15 }),
  await journeyFile({ jacobi: 3.15 }, { turns: 0, format: 'csv', units: 'km' }),
  await journeyFile({ jacobi: 3.15 }, { ...query, format: 'oem', epoch: '2030-01-31' }),
];
check(JSON.parse(json).turns.join() === (await journey({ jacobi: 3.15 })).turns.join(), 'JSON is the default format');
check(csv.startsWith('t_days,x_km') && oem.includes('START_TIME = 2030-01-31'), 'CSV and OEM are written');

console.log('The released interface holds.');
