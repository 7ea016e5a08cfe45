/// <reference lib="esnext.disposable" />
/// <reference lib="dom" />

import type * as Keys from './key-types.js';
import type * as Core from './single/heteroclinic.js';

export type { EndOrbit, Frame, OrbitFamily, Point, Scenario, Status, Transfer } from './single/heteroclinic.js';

/** A trajectory from one center manifold to another. `departure` and `arrival` are null past the series. */
export type Connection = Omit<Core.Connection, 'departure' | 'arrival'> &
  Record<'departure' | 'arrival', [number, number, number, number] | null>;

/** What every file says about its numbers. */
export interface Conventions {
  origin: string;
  units: string;
  length_unit_km: number | null;
  time_unit_s: number | null;
  jacobi_convention: string;
  link: string;
}

/** The contents of a result file. */
export type ConnectionSet = Omit<Core.ConnectionSet, 'connections'> & Conventions & { connections: Connection[] };

/** What the file of any flight has. Times and states are in the units of its `columns`. */
export interface Itinerary {
  columns: string[];
  states: number[][];
  burns: { time: number; before: number[]; after: number[]; delta_v_m_s: number | null }[];
}

/** A time in which a real flight is eclipsed or hidden. `times` are in the unit of its file's first column. */
export interface Shadow {
  body: 'Earth' | 'Moon';
  start: string;
  end: string;
  times: [number, number];
  seconds: number;
}

/** What the file of a flight in the real sky has besides. */
export interface Shadows {
  eclipses: (Shadow & { total: Omit<Shadow, 'body'> | null; least_sunlight: number })[];
  /** The Moon then covers the Earth's center. */
  out_of_sight: Shadow[];
}

/** A file is text, unless its `format` is a SPICE kernel. */
export type FileOf<Format> = Promise<[Format] extends ['spk' | 'bsp'] ? Uint8Array : string>;

/** The names of the formats. */
export type Format = NonNullable<Keys.FileKeys['format']>;

/** One connection from fiber to fiber. Each of the `states` is a time and six components, named in `columns`. */
export interface Trajectory extends Conventions, Partial<Pick<Itinerary, 'burns'>> {
  frame: Core.Frame;
  mass_ratio: number;
  energy: number;
  jacobi: number;
  connection: Connection;
  columns: string[];
  states: number[][];
}

export interface TrajectoryOptions {
  /** A name, or an index into `connections`. By default `highest`. */
  select?: 'highest' | 'closest' | 'planar' | number;
  /** By default the set's own. */
  frame?: Core.Frame;
  /** `km` gives km, km/s and days. */
  units?: 'nondimensional' | 'km';
}

/**
 * Computes the connections of a scenario, such as `{ energy: -1.585 }`. It keeps its thread busy, for some seconds
 * on the first call for a system; in a page, call it from a worker.
 */
export function connections(
  scenario: Core.Scenario,
  options?: { onProgress?: Core.OnProgress },
): Promise<ConnectionSet>;

/** The trajectory of one connection of a set, computed or read from a file. */
export function trajectory(set: ConnectionSet, options?: TrajectoryOptions): Promise<Trajectory>;

/** Lengths are in km and times in days, or nondimensional in a system that has no such units. */
export interface Limits {
  least_altitude?: number;
  longest_flight?: number;
}

/**
 * The free routes between chosen orbits, such as `{ departure: 'northern-halo:15250' }` or `{ arrival: 'lissajous:30000' }`. If
 * the scenario has no energy, a halo's amplitude sets it.
 */
export function routes(
  scenario: Core.Scenario,
  query: Limits & Keys.RoutesKeys,
  options?: { onProgress?: Core.OnProgress },
): Promise<ConnectionSet & Core.Routes>;

/** The contents of a file of transfers. */
export type Transfers = Omit<Core.Transfers, 'trade'> &
  Conventions & {
    /** The least cost for each time of flight, the quickest first. `row` less 1 is the index that selects one. */
    trade?: (Core.Transfer & { row: number })[];
  };

/**
 * The transfers between two periodic orbits, the cheapest first. An orbit is named as in `L2:northern-halo:15250`, or is
 * a state in the `jpl` frame: six numbers, or seven with its period.
 */
export function transfers(
  scenario: Core.Scenario,
  query: Limits & Keys.TransferKeys & Record<'departure' | 'arrival', string | number[]>,
  options?: { onProgress?: Core.OnProgress },
): Promise<Transfers>;

/** The contents of a file of periodic orbits. `others` are the later members that have the size that was asked for. */
export interface Orbits extends Conventions {
  frame: Core.Frame;
  mass_ratio: number;
  message: string;
  warnings: string[];
  orbits: DescribedOrbit[];
  others: DescribedOrbit[];
}

/** The fields in km and days are there if the system has such units. */
export type DescribedOrbit = Core.DescribedOrbit & {
  period_days?: number;
  amplitudes_km?: [number, number, number];
  min_distance_km?: number;
  max_distance_km?: number;
};

/**
 * A periodic orbit, such as `gateway`, `dro:70000` or a state in the `jpl` frame; or with no size and no energy, as in
 * `L2:southern-halo`, its whole family.
 */
export function orbits(scenario: Core.Scenario, place: string | number[]): Promise<Orbits>;

/** Some `turns` of a periodic orbit as the text of a file; with `model: 'ephemeris'` and an `epoch`, in the real sky. */
export function orbitFile<F extends Format = 'json'>(
  scenario: Core.Scenario,
  place: string | number[],
  options?: Omit<Keys.FlightKeys, 'select'> & Keys.FileKeys & { format?: F },
): FileOf<F>;

/** One free flight by way of further orbits. It is at each of the `stays` between its `times`, and on one of the `routes` between each two. */
export interface Chain extends Itinerary, Conventions {
  hops: number;
  time_of_flight: number;
  departure_orbit: Core.EndOrbit;
  arrival_orbit: Core.EndOrbit;
  stays: { point: Core.Point; times: [number, number]; orbit: Core.EndOrbit }[];
  routes: { times: [number, number]; crossings: number; min_distance: number }[];
}

/** From one orbit to another of the same energy with no burn, such as `{ departure: 'L2:lissajous:5000', arrival: 'L2:lissajous:14000' }`. */
export function chain(
  scenario: Core.Scenario,
  query: Omit<Keys.ChainKeys, 'model' | 'epoch' | 'time_system'>,
): Promise<Chain>;

/** A chain as the text of a file; with `model: 'ephemeris'` and an `epoch`, in the real sky. */
export function chainFile<F extends Format = 'json'>(
  scenario: Core.Scenario,
  options: Keys.ChainKeys & Keys.FileKeys & { format?: F },
): FileOf<F>;

/** One leg of a mission. Its figures are null if it has a `failure`, and those with units in a system that has none. */
export interface MissionLeg {
  from: string;
  to: string;
  way: 'free route' | 'chain' | 'transfer' | null;
  failure: string | null;
  /** Which of its so many `rows` it takes, from 1. */
  row: number | null;
  rows: number;
  /** Null if it is not flown, since another leg is missing. */
  times: [number, number] | null;
  burns_m_s: number[] | null;
  delta_v: number | null;
  delta_v_m_s: number | null;
  time_of_flight: number | null;
  days: number | null;
  stay_days: number | null;
}

/** One flight through several stops. Unless it `is_whole`, one of its `legs` could not be built, and only the first run of others is flown. */
export interface Mission extends Itinerary, Conventions {
  is_whole: boolean;
  legs: MissionLeg[];
  delta_v_m_s: number | null;
  days: number | null;
}

/** Places in their order, such as `['earth:185', 'gateway', 'moon:100']`; or `artemis`, `genesis` or `gateway` alone. */
export type Stops = string | (string | number[])[];

/** The cheapest legs between some stops, joined into one flight. */
export function mission(
  scenario: Core.Scenario,
  stops: Stops,
  query?: Omit<Keys.MissionKeys, 'stops' | 'model' | 'epoch' | 'time_system'>,
): Promise<Mission>;

/** A mission as the text of a file; with `model: 'ephemeris'` and an `epoch`, in the real sky. */
export function missionFile<F extends Format = 'json'>(
  scenario: Core.Scenario,
  stops: Stops,
  options?: Omit<Keys.MissionKeys, 'stops'> & Keys.FileKeys & { format?: F },
): FileOf<F>;

export interface JourneyQuery extends Keys.JourneyKeys {
  /** Whole turns in both necks, or in each. By default 1. */
  turns?: number | [number, number];
}

/** Each of the `states` is a time, six components and the semimajor axis around the large body, named in `columns`. */
export type Journey = Core.Journey & Conventions & { columns: string[]; states: number[][] };

/** One planar trajectory from outside the small body's orbit, through both necks, to inside it. */
export function journey(scenario: Core.Scenario, query?: JourneyQuery): Promise<Journey>;

/** A journey as the text of a file. */
export function journeyFile(scenario: Core.Scenario, options?: JourneyQuery & Keys.FileKeys): Promise<string>;

export interface EphemerisOptions {
  /** When it leaves its orbit, such as `2030-01-31T12:00:00`. */
  epoch: string;
  /** The clock of that and of all dates. By default `tdb`. */
  time_system?: 'tdb' | 'utc';
  /** Around the orbit at each end. By default 2. */
  turns?: number;
}

/** Each of the `states` is the seconds since the departure, and a position and a velocity in km and km/s along the axes of the ICRF. */
export type EphemerisFlight = Core.EphemerisFlight &
  Shadows & { message: string; columns: string[]; states: number[][] };

/** One connection or transfer as a trajectory among the real Sun, Earth and Moon. */
export function ephemerisFlight(
  result: ConnectionSet | Transfers,
  options: EphemerisOptions & Pick<TrajectoryOptions, 'select'> & Omit<Keys.FlightKeys, 'select' | 'model'>,
): Promise<EphemerisFlight>;

/**
 * One connection or transfer as the text of a file. Of transfers, `select` is an index, by default the cheapest's. In the circular
 * model `epoch` only labels an `oem` file; so does `center_name`, for a small body that has no name.
 */
export function trajectoryFile<F extends Format = 'json'>(
  result: ConnectionSet | Transfers,
  options?: TrajectoryOptions & Omit<Keys.FlightKeys, 'select'> & Keys.FileKeys & { format?: F },
): FileOf<F>;

/** A flown path in the turning frame. Each of its `states` ends with its Jacobi constant and its distance from the small body. */
export interface Track extends Itinerary, Conventions {
  /** These two are null if its states are too far apart to tell. An ideal flight has neither. */
  eclipses?: Shadows['eclipses'] | null;
  out_of_sight?: Shadow[] | null;
  name: string;
  system: string;
  message: string;
  /** The date of time 0. An ideal flight has none. */
  epoch?: string;
  /** How many of its burns were found between two states. */
  estimated_burns: number;
  nearest_orbit: { place: string; family: Core.OrbitFamily; distance_km: number | null; is_next_to: boolean } | null;
  /** With `fly`. */
  largest_miss_km?: number;
  /** With `fly`. It is null if that flight falls into a body. */
  last_miss_km?: number | null;
}

export type TrackOptions = Keys.TrackKeys &
  Pick<Core.Scenario, 'system' | 'frame'> &
  Pick<Keys.FileKeys, 'units' | 'time_system'>;

/** Opens the contents of a vector table from JPL's Horizons, of an OEM file, or of a flight's file from here. */
export function track(file: string | Uint8Array, options?: TrackOptions): Promise<Track>;

/** A flown path as a file of another format. */
export function trackFile<F extends Format = 'json'>(
  file: string | Uint8Array,
  options?: TrackOptions & Keys.FileKeys & { format?: F },
): FileOf<F>;
