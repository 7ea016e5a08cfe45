// The npm interface of version 0.1.0, used as another project would use it. `packages.test.js` type-checks this file
// and runs it beside the installed package. Add to it when the interface grows; do not edit it to follow a change.

import { connections, trajectory, trajectoryFile } from 'heteroclinic';

/** @import { Connection, ConnectionSet, Conventions, EndOrbit, Frame, OrbitFamily } from 'heteroclinic' */
/** @import { Point, Scenario, Status, Trajectory, TrajectoryOptions } from 'heteroclinic' */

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
 * @param {object} object
 * @param {string} fields With spaces between them.
 */
function checkFields(name, object, fields) {
  for (const field of fields.split(' ')) check(field in object, `${name} has ${field}`);
}

// A record must have each word of a union, and no other.
/** @type {Record<Point, true>} */
const POINTS = { L1: true, L2: true };
/** @type {Record<Frame, true>} */
const FRAMES = { paper: true, jpl: true };
/** @type {Record<Status, true>} */
const STATUSES = { closed: true, cut: true, partial: true, sampled: true, empty: true };
/** @type {OrbitFamily[]} */
const FAMILIES = [
  'planar-lyapunov',
  'vertical-lyapunov',
  'lissajous',
  'northern-quasi-halo',
  'southern-quasi-halo',
  'irregular',
];

/** @type {Scenario} */
const scenario = {
  energy: -1.585,
  system: 'earth-moon',
  from: 'L2',
  to: 'L1',
  crossings: 5,
  method: 'surface',
  count: 12,
  order: 16,
  keep_out: 2,
  polish: false,
  frame: 'jpl',
};
/** The keys that the first scenario leaves out. @type {Scenario} */
const meshScenario = {
  jacobi: 3.17,
  mass_ratio: 0.01215058560962404,
  length_km: 384_400,
  time_s: 375_190,
  radius_km: 1737,
  method: 'mesh',
  mesh_points: 3000,
  match_tolerance: 0.01,
  crossings: 5,
  count: 5,
  order: 16,
};
/** @type {Scenario['method'][]} */
const METHODS = ['surface', 'mesh', 'fates'];

/** @type {{ label: string, fraction: number }[]} */
const reports = [];
/** @type {ConnectionSet} */
const set = await connections(scenario, { onProgress: (report) => void reports.push(report) });
check(reports.length > 0 && reports.every(({ label, fraction }) => label && fraction <= 1), 'progress is reported');

/**
 * @type {{
 *   format_version: number, frame: Frame, mass_ratio: number, energy: number, jacobi: number, from: Point, to: Point,
 *   crossings: number, status: Status, message: string, warnings: string[], scenario: Scenario,
 *   connections: Connection[],
 * }}
 */
const setFields = set;
checkFields('a set', setFields, 'format_version mass_ratio energy jacobi message warnings scenario');
check(set.status === 'closed' && set.crossings === 5 && set.connections.length >= 12, 'the whole set is found');
check(POINTS[set.from] && POINTS[set.to] && FRAMES[set.frame] && STATUSES[set.status], 'its words are known');

/** @type {Conventions} */
const conventions = set;
/**
 * @type {{
 *   origin: string, units: string, length_unit_km: number | null, time_unit_s: number | null,
 *   jacobi_convention: string, link: string,
 * }}
 */
const conventionFields = conventions;
checkFields('a set', conventionFields, 'origin units length_unit_km time_unit_s jacobi_convention link');

const searched = await connections(meshScenario);
check(METHODS.includes(searched.scenario.method) && searched.search, 'a mesh search reports on itself');
if (searched.search) {
  /**
   * @type {{
   *   mesh_points: number[], guesses: number, dropped: number, found: number, on_surface: number,
   *   further_surfaces: number,
   * }}
   */
  const searchFields = searched.search;
  checkFields('a search', searchFields, 'mesh_points guesses dropped found on_surface further_surfaces');
}

/** @type {Trajectory} */
const highest = await trajectory(set);
/**
 * @type {Conventions & {
 *   frame: Frame, mass_ratio: number, energy: number, jacobi: number, connection: Connection, columns: string[],
 *   states: number[][],
 * }}
 */
const trajectoryFields = highest;
checkFields('a trajectory', trajectoryFields, 'origin units link mass_ratio energy jacobi');
check(highest.frame === 'jpl', "a trajectory is in its set's frame");
check(highest.columns.length === 7 && highest.states[0].length === 7, 'a state is a time and six components');

/**
 * @type {{
 *   planar: boolean, departure: [number, number, number, number] | null,
 *   arrival: [number, number, number, number] | null, last_crossing: number[], time_of_flight: number,
 *   min_distance: number, max_z: number, residual: number, error_estimate: number,
 *   departure_orbit?: EndOrbit, arrival_orbit?: EndOrbit,
 * }}
 */
const connection = highest.connection;
checkFields('a connection', connection, 'planar departure arrival last_crossing time_of_flight error_estimate');
check(Math.abs(connection.max_z - 0.0263) < 1e-3 && connection.residual <= 1e-10, 'the highest is the default');
for (const orbit of [connection.departure_orbit, connection.arrival_orbit]) {
  /** @type {{ family: OrbitFamily, amplitudes: number[], amplitudes_km?: number[] } | undefined} */
  const end = orbit;
  check(end && FAMILIES.includes(end.family), 'each end has a family');
  check(end?.amplitudes.length === 3 && end.amplitudes_km?.length === 3, 'each end has its amplitudes');
}

/** @type {TrajectoryOptions[]} */
const choices = [
  { select: 'highest', frame: 'paper', units: 'nondimensional' },
  { select: 'closest', frame: 'jpl', units: 'km' },
  { select: 'planar' },
  { select: 3 },
];
const [inPaperFrame, closest, planar, fourth] = await Promise.all(choices.map((options) => trajectory(set, options)));
check(inPaperFrame.frame === 'paper' && inPaperFrame.states[0][1] < 0, 'the frame can be chosen');
check(closest.columns[1].includes('km'), 'the units can be chosen');
check(closest.connection.min_distance <= connection.min_distance, 'the closest can be chosen');
check(planar.connection.planar, 'a planar connection can be chosen');
check(Math.abs(fourth.connection.max_z - set.connections[3].max_z) < 1e-9, 'an index can be chosen');

/** @type {string[]} */
const [unnamed, json, csv, oem] = [
  await trajectoryFile(set),
  await trajectoryFile(set, { format: 'json' }),
  await trajectoryFile(set, { format: 'csv', select: 'planar', frame: 'paper', units: 'km' }),
  await trajectoryFile(set, { format: 'oem', epoch: '2030-01-01T00:00:00' }),
];
check(unnamed === json && JSON.parse(json).states.length === highest.states.length, 'JSON is the default format');
check(csv.split('\n').length > 10 && !csv.startsWith('{'), 'CSV is written');
check(oem.includes('CCSDS_OEM_VERS') && oem.includes('2030-01-01T00:00:00'), 'OEM is written from its epoch');

console.log('The released interface holds.');
