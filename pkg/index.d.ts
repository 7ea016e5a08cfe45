/// <reference lib="esnext.disposable" />
/// <reference lib="dom" />

import type * as Core from './single/heteroclinic.js';

export type { EndOrbit, Frame, OrbitFamily, Point, Scenario, Status } from './single/heteroclinic.js';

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

/** One connection from fiber to fiber. Each of the `states` is a time and six components, named in `columns`. */
export interface Trajectory extends Conventions {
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

/** The same as the text of a file. `epoch` is for `oem`: when it starts, in TDB. So is `center_name`, for a small body that has no name. */
export function trajectoryFile(
  set: ConnectionSet,
  options?: TrajectoryOptions & { format?: 'json' | 'csv' | 'oem'; epoch?: string; center_name?: string },
): Promise<string>;
