// From a halo to an OEM file: its free routes, the cheapest burn to another halo, and that in the real sky.

import { ephemerisFlight, routes, trajectoryFile, transfers } from 'heteroclinic';

const free = await routes({}, { departure: 'northern-halo:15250' });
console.log(free.message);

const list = await transfers(
  {},
  { departure: 'L2:northern-halo:15250', arrival: 'L1:northern-halo:20000', longest_flight: 25 },
);
console.log(list.message);

const epoch = '2030-01-31';
console.log((await ephemerisFlight(list, { epoch })).message);
console.log(await trajectoryFile(list, { model: 'ephemeris', epoch, format: 'oem' }));
