// The guided tour, as data. Each step has its words, the keys that it sets in the link, and what it shows in and beside the
// scene. Together they explain the method from the turning frame to the whole set of routes, so they are also the best
// introduction to this code.

/**
 * What the scene is limited to: the bodies and the wall, the selected route too, the chosen routes, or the set route by route.
 * @typedef {'bare' | 'route' | 'chosen' | 'filling'} Stage
 */

/**
 * @typedef {object} Shown
 * @property {Stage} [stage]
 * @property {string} [sketch] The name of a stage of the method that the engine draws.
 * @property {'ends' | 'spheres'} [ends]
 * @property {string} [figure]
 * @property {boolean} [routes]
 * @property {boolean} [transfers]
 * @property {boolean} [sky]
 * @property {boolean} [journey]
 * @property {boolean} [throw]
 * @property {boolean} [nudge]
 */

/**
 * @typedef {object} Step
 * @property {number} number What a link calls it, whatever its place. Links that are out there must keep their subjects.
 * @property {string} title
 * @property {string} text
 * @property {string} experiment
 * @property {Record<string, string>} link What the step sets on entering.
 * @property {Shown} shows
 * @property {Record<string, Record<string, string>>} [choices] Buttons by their label, and the keys of the link that each sets.
 */

/** @type {Step[]} */
export const STEPS = [
  {
    number: 9,
    title: 'Turn with the Moon',
    text: 'Seen from the stars, the Moon goes around the Earth, and a craft with its engine off goes along: first beyond the Moon, then past it, then on its near side. That is hard to make out. So turn the picture once a month, with the Moon. Both bodies then stand still, and only the craft moves.',
    experiment: 'Press Play, and drag the slider over the scene from Stars to Turning.',
    link: { energy: '-1.575', camera: 'xy', stars: '1' },
    shows: { stage: 'route' },
  },
  {
    number: 1,
    title: 'The necks open',
    text: 'In the turning picture a coasting craft keeps one number, its energy. The shaded region is where it has too little to go. The way in and out of the Moon’s neighborhood is through two necks, around the balance points L1 and L2. Here only L1’s is open.',
    experiment: 'Drag the energy slowly to the right, and watch the neck at L2 open.',
    link: { energy: '-1.5875', camera: 'xy' },
    shows: { stage: 'bare' },
  },
  {
    number: 10,
    title: 'Throw a craft',
    text: 'With the energy fixed, a place and a direction decide everything. Most throws fall back from the necks, or end on the Moon. Only a narrow bundle gets through.',
    experiment: 'Drag in the scene, from where the craft starts toward where it heads. Can you get it out through L2?',
    link: { energy: '-1.58', camera: 'xy', throw: '0.19_0_210' },
    shows: { stage: 'bare', throw: true },
  },
  {
    number: 2,
    title: 'Orbits around a point',
    text: 'In each neck there are orbits that circle the point for ever. Most wind around a doughnut, a torus; a few close up, the Lyapunov and the halo orbits. Together they are called the point’s center manifold. The portraits mark each place where an orbit rises through the Moon’s plane, so there a torus is a loop.',
    experiment: 'Click one of the gray loops, and press Play to wind its torus.',
    link: { energy: '-1.5755' },
    shows: { stage: 'bare', sketch: 'torus', ends: 'ends' },
  },
  {
    number: 3,
    title: 'A series for all of them',
    text: 'One power series in four coordinates, s₁ to s₄, describes every such orbit, from flat to upright; a fifth describes the ways of drifting off it. The series is cut off at some order. The map shows how far its prediction strays from the true motion in about two weeks.',
    experiment: 'Raise the order, and read the scale beside the map.',
    link: { energy: '-1.5843', order: '10' },
    shows: { stage: 'bare', sketch: 'orbits', figure: 'error-map' },
    choices: { 10: { order: '10' }, 16: { order: '16' }, 22: { order: '22' }, 30: { order: '30' } },
  },
  {
    number: 4,
    title: 'The slice and its mesh',
    text: 'Fixing the energy leaves three of the four coordinates free. That slice of the center manifold holds all the orbits of this energy. A regular grid in it is its mesh, and each dot of the mesh is a place on one orbit, from which a craft can drift away.',
    experiment: 'Raise the energy: the cloud at L2 grows much faster than the one at L1.',
    link: { energy: '-1.582' },
    shows: { stage: 'bare', sketch: 'mesh' },
  },
  {
    number: 11,
    title: 'A tube grows',
    text: 'These orbits are unstable: a craft that is a hair off drifts away by itself. Start one from each place on the flat orbit around L2, and together they sweep out a tube. We stop them at a plane through the Moon, the section.',
    experiment: 'Drag the time slider, and watch the tube peel off its orbit.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'tube' },
  },
  {
    number: 5,
    title: 'Two tubes meet',
    text: 'The craft that settle onto the orbit around L1 form a tube too, the blue one. Each tube leaves a curve of places and speeds on the section. Where the curves cross, one trajectory is in both tubes: it drifts off one orbit and settles onto the other. That is a route, a heteroclinic connection, and it needs no engine.',
    experiment: 'Go just below the mark for one crossing. The tubes then miss, and need two more crossings to meet.',
    link: { energy: '-1.575', select: 'planar' },
    shows: { stage: 'route', sketch: 'tubes', figure: 'tubes' },
  },
  {
    number: 12,
    title: 'The route is a border',
    text: 'Change the craft’s speed by a few millimeters a second as it passes the Moon. One way, it goes on through L1’s neck. The other way, it turns back. The route is the border between those two fates: it does neither, and so stays in the neck for ever.',
    experiment: 'Drag the nudge through zero. The smaller it is, the longer the craft hesitates.',
    link: { energy: '-1.575', camera: 'xy', select: 'planar', nudge: '5' },
    shows: { stage: 'route', nudge: true },
  },
  {
    number: 6,
    title: 'The mesh flies',
    text: 'To find the routes that leave the plane, every dot of both meshes is flown to the section: forward from L2, and backward from L1. The map colors each dot by how near it comes to any of the other mesh, in place and in speed. Its valleys are where routes must be.',
    experiment: 'Press Play. Then move the energy, and watch the valleys shift.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'flying-mesh', figure: 'distance-map' },
  },
  {
    number: 7,
    title: 'Newton closes the gap',
    text: 'The closest pair of a coarse mesh still misses. Newton’s method moves both starting points by the least that should close the gap, and tries again. Each step about doubles the number of correct digits, until the halves meet to within four centimeters.',
    experiment: 'Drag the time slider through the steps. Then choose another energy.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'newton' },
  },
  {
    number: 8,
    title: 'The whole sphere',
    text: 'Two routes stay in the plane. From the first, a route can tilt out of it with any phase, so those that tilt equally form a ring. The rings widen, and then shrink again onto the second flat route. Rings between two poles make a sphere: each point of it, below, is one whole route of this energy.',
    experiment: 'Press Play to fill it in from pole to pole. Drag across a sphere, and the bold route follows.',
    link: { energy: '-1.574' },
    shows: { stage: 'filling', ends: 'spheres' },
    choices: {
      'Earth–Moon': { system: '', energy: '-1.574' },
      'Sun–Jupiter': { system: 'sun-jupiter', energy: '-1.514523605' },
    },
  },
  {
    number: 13,
    title: 'From a halo',
    text: 'Missions prefer halo orbits, which close up and stay in sight of the Earth. A halo is only one of the many orbits around L2, so only a few points of the sphere leave it. These are its free routes, and they end on a torus. To reach another halo takes a burn.',
    experiment: 'Raise the energy: the halo grows, and its routes part.',
    link: { energy: '-1.5727', departure: 'northern-halo' },
    shows: { stage: 'chosen' },
  },
  {
    number: 14,
    title: 'In the real sky',
    text: 'So far the Moon has kept to a circle, and there was no Sun. Among the real bodies the route is only a first guess, but a good one: Newton’s method bends it into the pink trajectory, which still needs no engine. ARTEMIS P1 made such a crossing in 2010.',
    experiment: 'Pick another day. The bars show how far the route must bend on each.',
    link: { energy: '-1.575', model: 'ephemeris', epoch: '2010-10-22' },
    shows: { stage: 'route', sky: true },
  },
  {
    number: 15,
    title: 'A comet does it',
    text: 'Outside the necks the tubes go on, around the Sun and back. Chain three routes, and a comet falls from an orbit outside Jupiter’s to one inside it, with no push at all. Seen from the stars, those are two ellipses.',
    experiment: 'Press Play. Then drag from Stars to Turning, and find the two necks.',
    link: {
      system: 'sun-jupiter',
      energy: '-1.514523605',
      method: 'fates',
      exterior: '2:3',
      interior: '3:2',
      camera: 'xy',
      stars: '1',
    },
    shows: { journey: true },
  },
];

/** The step that a link names, or else the first. @param {number} [number] */
export const stepOf = (number) => STEPS.find((step) => step.number === number) ?? STEPS[0];
