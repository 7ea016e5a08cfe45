// Computes a set in Node, and describes the connection that rises highest.
//
// In a project with the package installed: node highest.mjs

import { connections, trajectory } from 'heteroclinic';

const set = await connections({ energy: -1.585, count: 200 });
console.log(`${set.connections.length} connections with ${set.crossings} crossings: ${set.status}`);

const { connection, states } = await trajectory(set, { select: 'highest', frame: 'jpl', units: 'km' });
const [days] = states[states.length - 1];
const height = Math.max(...states.map(([, , , z]) => Math.abs(z)));
console.log(`The highest leaves a ${connection.departure_orbit?.family} orbit,`);
console.log(`and rises ${height.toFixed(0)} km in ${days.toFixed(1)} days.`);
