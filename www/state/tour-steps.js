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
 * @property {string} [flight] A command whose answer is a whole flight.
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
    text: 'This is the turning picture, close to the Moon. At L1 and L2 the two pulls add up to just what it takes to go round once a month, so a craft can rest there. A coasting craft keeps one number, its energy, and has too little to enter the shaded region. The ways past that wall are two necks, around L1 and L2. Here only L1’s is open.',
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
    text: 'A craft can also circle such a point for ever, rising and sinking as it goes, even over the edge of the shade, which is drawn only in the Moon’s plane. Most such orbits never close, but wind around a surface, a torus. The maps below have a dot wherever an orbit rises through that plane, so each torus is a gray loop. The few orbits that do close are single dots, with names.',
    experiment: 'Click one of the gray loops, and press Play to wind its torus.',
    link: { energy: '-1.5755' },
    shows: { stage: 'bare', sketch: 'torus', ends: 'ends' },
  },
  {
    number: 3,
    title: 'A series for all of them',
    text: 'Four numbers place a craft among these orbits: s₁ and s₂ for the size and the timing of its circling, and s₃ and s₄ for those of its rising and sinking. One power series turns them into a position and a speed. It is cut off at some order, and the map shows how far it then strays from the true motion in two weeks, in Earth–Moon distances.',
    experiment: 'Raise the order, and read the scale beside the map.',
    link: { energy: '-1.5843', order: '10' },
    shows: { stage: 'bare', sketch: 'orbits', figure: 'error-map' },
    choices: { 10: { order: '10' }, 16: { order: '16' }, 22: { order: '22' }, 30: { order: '30' } },
  },
  {
    number: 4,
    title: 'The slice and its mesh',
    text: 'Fixing the energy leaves three of those four numbers free. What is left holds all the orbits of this energy, and is called a slice of the point’s center manifold. A regular grid in it is its mesh: each dot is a place on one orbit, from which a craft can drift away.',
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
    text: 'Run that film backward, and craft settle onto an orbit: those around L1 form the blue tube. Each tube leaves a curve on the section, in the chart of place y against speed py. At its two green dots the curves meet, so one trajectory is in both tubes. It drifts off one orbit and settles onto the other, with no engine. That is a route, and these two are flat.',
    experiment:
      'Lower the energy past the mark “1 crossing”. The tubes then miss, and must cross the section three times to meet.',
    link: { energy: '-1.575', select: 'planar' },
    shows: { stage: 'route', sketch: 'tubes', figure: 'tubes' },
  },
  {
    number: 12,
    title: 'The route is a border',
    text: 'Change the craft’s speed by a few millimeters a second as it passes the Moon, and it follows the colored line. One way, it goes on through L1’s neck. The other way, it turns back. The route is the border between those two fates: it does neither, and so stays in the neck for ever.',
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
    text: 'The closest pair of a coarse mesh still misses. Newton’s method moves both starting points by the least that should close the gap, and tries again. Once it is close, each step about doubles the correct digits, until the halves meet within four centimeters. The list counts place and speed together, in Earth–Moon distances.',
    experiment: 'Drag the time slider through the steps. Then choose another energy.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'newton' },
  },
  {
    number: 8,
    title: 'The whole sphere',
    text: 'Two routes are flat. Give them some rise and fall, which can have any timing, and each becomes a ring of routes. That takes energy from the circling, so the tubes narrow, and the two rings draw together until the tubes only touch and the rings are one. Two caps of rings, joined at their widest: a sphere. Each point of the colored ball below, seen from either end, is one whole route.',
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
    text: 'Missions prefer halos, orbits that close up and stay in sight of the Earth, like the pink one. It is only one of the many orbits around L2, so only a few points of the sphere leave it. These are its free routes, and they end on a torus. To reach another halo takes a burn.',
    experiment: 'Raise the energy: the halo grows, and its routes part.',
    link: { energy: '-1.5727', departure: 'northern-halo' },
    shows: { stage: 'chosen' },
  },
  {
    number: 14,
    title: 'In the real sky',
    text: 'So far the Moon has kept to a circle, and there was no Sun. Among the real bodies the route is only a first guess, but a good one: Newton’s method bends it into the pink trajectory, which still needs no engine. ARTEMIS P1 made such a crossing in January 2011.',
    experiment: 'Pick another day. The bars show how far the route must bend on each.',
    link: { energy: '-1.575', model: 'ephemeris', epoch: '2011-01-01' },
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
    shows: { flight: 'journey' },
  },
];

/** The step that a link names, or else the first. @param {number} [number] */
export const stepOf = (number) => STEPS.find((step) => step.number === number) ?? STEPS[0];
