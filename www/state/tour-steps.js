// The guided tour, as data. Each step has its words, the keys that it sets in the link, and what it shows in and beside the
// scene. Together they explain the method from the turning frame to the whole set of routes, so they are also the best
// introduction to this code.

/**
 * What the scene is limited to: the bodies and the wall, the selected route too, or the chosen routes.
 * @typedef {'bare' | 'route' | 'chosen'} Stage
 */

/**
 * @typedef {object} Shown
 * @property {Stage} [stage]
 * @property {string} [sketch] The name of a stage of the method that the engine draws.
 * @property {'section' | 'rings' | 'merging' | 'errors' | 'distances'} [diagram] What of that sketch is charted beside the scene.
 * @property {'ends' | 'spheres'} [ends]
 * @property {string} [figure]
 * @property {boolean} [plan] The form of two ends, and the ways between them.
 * @property {boolean} [sky]
 * @property {string} [flight] A command whose answer is a whole flight.
 * @property {boolean} [family] A periodic orbit and its family, in place of the set.
 * @property {boolean} [throw]
 * @property {boolean} [nudge]
 * @property {boolean} [energy] This and the next three are the controls around the scene.
 * @property {boolean} [player]
 * @property {boolean} [stars]
 * @property {boolean} [look] The colors' legend and the points of view.
 */

/**
 * @typedef {object} Step
 * @property {number} number What a link calls it, whatever its place. Links that are out there must keep their subjects.
 * @property {string} title
 * @property {string} text Words written as `[an orbit](leaving)` take that color of the theme, as the curve that they name does.
 * @property {string} experiment
 * @property {Record<string, string>} link What the step sets on entering.
 * @property {Shown} shows
 * @property {[number, number]} [energies] The stretch that the slider is narrowed to, so that a finger can find what happens there.
 * @property {Record<string, Record<string, string>>} [choices] Buttons by their label, and the keys of the link that each sets.
 */

/** Around the birth of the two routes that cross the section once, at −1.576003. @type {[number, number]} */
const AROUND_BIRTH = [-1.5795, -1.5725];

/** @type {Step[]} */
export const STEPS = [
  {
    number: 9,
    title: 'Turn with the Moon',
    text: 'Seen from the stars, the Moon goes around the Earth, and a craft with its engine off goes along. Its path is hard to make out. So turn the picture once a month, with the Moon. Both bodies then stand still, and only the craft moves.',
    experiment: 'Drag from Stars to Turning.',
    link: { energy: '-1.575', camera: 'xy', stars: '1' },
    shows: { stage: 'route', player: true, stars: true },
  },
  {
    number: 16,
    title: 'A route costs no fuel',
    text: 'At two balance points, L1 and L2, the pulls of the Earth and the Moon let a craft keep pace with the Moon. It can also circle either point. This craft drifts off [an orbit around L2](leaving), coasts past the Moon, and settles onto [an orbit around L1](reaching). Its engine is off all the way. [Such a path is a route](ink).',
    experiment: 'Drag the time, and follow the craft from one orbit to the other.',
    link: { energy: '-1.575' },
    shows: { stage: 'route', player: true },
  },
  {
    number: 1,
    title: 'The necks open',
    text: 'A coasting craft keeps one number, its energy, and has too little to enter [the shaded region](soft). That wall is drawn only in the Moon’s plane, so a tilted path may seem to cross it. The ways past it are two necks, around L1 and L2. As the energy rises, L1’s opens first.',
    experiment: 'Drag the energy to the right, until both necks are open.',
    link: { energy: '-1.5875', camera: 'xy' },
    shows: { stage: 'bare', energy: true },
    energies: [-1.598, -1.578],
  },
  {
    number: 10,
    title: 'Throw a craft',
    text: 'With the energy fixed, a place and a direction decide everything. Most throws [fall back or crash](torus). Only a narrow bundle [gets through a neck](passing).',
    experiment: 'Drag in the scene, from where the craft starts toward where it heads. Can you get it out through L2?',
    link: { energy: '-1.58', camera: 'xy', throw: '0.19_0_210' },
    shows: { stage: 'bare', throw: true },
  },
  {
    number: 2,
    title: 'Orbits around a point',
    text: 'A craft that circles L2 can also bob up and down. Most such [orbits](leaving) never close, but wind around a doughnut, a torus. The map below holds them all: each [gray contour](soft) is one torus, from the one that only bobs, in the middle, to the flat one at the rim.',
    experiment: 'Pick a contour, and the scene winds its torus.',
    link: { energy: '-1.5755' },
    shows: { stage: 'bare', sketch: 'torus', ends: 'ends' },
  },
  {
    number: 11,
    title: 'A tube grows',
    text: 'These orbits are unstable: a craft that is a hair off drifts away by itself. Start one from each place on the flat orbit around L2, and together they sweep out [a tube](leaving), here seen pressed flat. We stop them at a plane through the Moon, [the section](soft). Played backward, such a film is also a true flight: a craft that is aimed just right settles onto an orbit.',
    experiment: 'Drag the time, and watch the tube peel off its orbit.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'tube', player: true },
  },
  {
    number: 5,
    title: 'Two tubes meet',
    text: 'One tube [leaves L2](leaving), and one [settles at L1](reaching). Chart each craft’s place and velocity along the section; the energy fixes the rest. Once around its orbit, each tube draws a loop, here cropped. Where the loops cross, one craft is on both tubes: a route.',
    experiment: 'Lower the energy, and the loops part.',
    link: { energy: '-1.574' },
    shows: { stage: 'bare', sketch: 'tubes', diagram: 'section', energy: true },
    energies: AROUND_BIRTH,
  },
  {
    number: 17,
    title: 'Routes are born in pairs',
    text: 'More energy fattens both loops: they miss, then touch, then overlap. A loop that [goes into](passing) another must [come out](torus) again. So routes never appear alone, but two at a time.',
    experiment: 'Raise the energy: one touch splits in two.',
    link: { energy: '-1.5768' },
    shows: { stage: 'bare', sketch: 'tubes', diagram: 'section', energy: true },
    energies: AROUND_BIRTH,
  },
  {
    number: 18,
    title: 'Each becomes a ring',
    text: 'The [green](passing) and the [pink](torus) route are flat. Now let a craft bob up and down along one. Whatever its bob, an orbit at each end bobs to match. So the loops need only cross, as before, and it may start anywhere in the bob. Once around that cycle gives a ring of routes.',
    experiment: 'Drag from flat to bobbing.',
    link: { energy: '-1.574', camera: '-14_68_1', paused: '0.28' },
    shows: { stage: 'bare', sketch: 'rings', diagram: 'rings', player: true },
  },
  {
    number: 19,
    title: 'The two rings meet',
    text: 'The energy is fixed, so bobbing leaves less for flat motion. The loops shrink, and their [two](passing) [dots](torus) slide together: the pair’s birth, run backward. There the two rings become [one](ink), and no route bobs higher.',
    experiment: 'Drag back to flat, and build the two caps again.',
    link: { energy: '-1.574', camera: '-14_68_1', paused: '1' },
    shows: { stage: 'bare', sketch: 'rings', diagram: 'merging', player: true },
  },
  {
    number: 8,
    title: 'The whole sphere',
    text: 'This ball’s surface is a map of all such routes at one energy: each point is one whole route. Its color tells how high that bobs: not at all at the poles, and most at the equator.',
    experiment: 'Drag the dot over the ball, and [its route](ink) follows.',
    link: { energy: '-1.574' },
    shows: { ends: 'spheres' },
    choices: {
      'Earth–Moon': { system: '', energy: '-1.574' },
      'Sun–Jupiter': { system: 'sun-jupiter', energy: '-1.514523605' },
    },
  },
  {
    number: 12,
    title: 'The route is a border',
    text: 'Change the craft’s speed by a few millimeters a second as it passes the Moon. One way, it [goes on through L1’s neck](passing). The other way, it [turns back](torus). [The route](ink) is the border between those two fates: it does neither, and so stays in the neck for ever.',
    experiment: 'Drag the nudge through zero. The smaller it is, the longer the craft hesitates.',
    link: { energy: '-1.575', camera: 'xy', select: 'planar', nudge: '5' },
    shows: { stage: 'route', nudge: true },
  },
  {
    number: 3,
    title: 'How to compute them',
    text: 'Four numbers place a craft on these orbits: the size and the timing of its circling, and of its bobbing. One power series turns them into a position and a speed. Cut off at some order, it strays from the true motion.',
    experiment: 'Raise the order, and watch the error fall.',
    link: { energy: '-1.5843', order: '10' },
    shows: { stage: 'bare', sketch: 'orbits', diagram: 'errors' },
    choices: { 10: { order: '10' }, 16: { order: '16' }, 22: { order: '22' }, 30: { order: '30' } },
  },
  {
    number: 4,
    title: 'The slice and its mesh',
    text: 'Fixing the energy leaves three of those four numbers free. What is left holds all the orbits of this energy, and is called a slice of the point’s center manifold. A regular grid in it is its mesh: each dot, [at L2](leaving) or [at L1](reaching), is a place on one orbit.',
    experiment: 'Raise the energy: the cloud at L2 grows much faster than the one at L1.',
    link: { energy: '-1.582' },
    shows: { stage: 'bare', sketch: 'mesh', energy: true },
    energies: [-1.586, -1.573],
  },
  {
    number: 6,
    title: 'The mesh flies',
    text: 'Every dot of both meshes is flown to the section: [forward from L2](leaving), and [backward from L1](reaching). The map colors L2’s dots by how near they come to any of L1’s, in place and in speed. Its valleys are where routes must be.',
    experiment: 'Drag the time, and watch the two clouds arrive.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'flying-mesh', diagram: 'distances', player: true },
  },
  {
    number: 7,
    title: 'Newton closes the gap',
    text: 'The closest pair of a coarse mesh still misses. Newton’s method moves the starts of [both](leaving) [halves](reaching) by the least that should close the gap, and tries again. Once it is close, each step about doubles the correct digits, until they meet within four centimeters.',
    experiment: 'Drag through the steps. The list counts place and speed together, in Earth–Moon distances.',
    link: { energy: '-1.575' },
    shows: { stage: 'bare', sketch: 'newton', player: true },
  },
  {
    number: 13,
    title: 'From a halo',
    text: 'Missions prefer halos, orbits that close up and stay in sight of the Earth, like [this one](torus). It is only one of the many orbits around L2, so only a few points of the sphere leave it. These are its free routes, and they end on [a torus](reaching). To reach another halo takes a burn.',
    experiment: 'Raise the energy: the halo grows, and its routes part.',
    link: { energy: '-1.5727', departure: 'northern-halo' },
    shows: { stage: 'chosen', energy: true },
    energies: [-1.575, -1.565],
  },
  {
    number: 21,
    title: 'An orbit grows with no engine',
    text: 'A route need not end on an orbit as tall as the one that it left. This craft leaves [a low orbit around L2](leaving), waits at L1 until a route back comes round, and returns to [one nearly three times as tall](ink). The maps shade what [one](passing), [two](torus) and [three](reaching) hops reach.',
    experiment: 'Pick another shaded orbit, and the craft flies there.',
    link: { energy: '-1.5825', departure: 'L2:lissajous:5000', arrival: 'L2:lissajous:14000' },
    shows: { flight: 'chain', player: true },
  },
  {
    number: 20,
    title: 'Why Gateway flies here',
    text: 'Small halos are restless: an error grows a thousandfold in each turn. The last ones skim a pole of the Moon, and are nearly stable. NASA chose [this one](ink) for its Gateway station: it is cheap to keep, and always sees the Earth.',
    experiment: 'Drag back to the flat orbit, and watch the stability index climb.',
    link: { place: 'gateway' },
    shows: { family: true },
  },
  {
    number: 14,
    title: 'In the real sky',
    text: 'So far the Moon has kept to a circle, and there was no Sun. Among the real bodies [the route](ink) is only a first guess, but a good one: Newton’s method bends it into [a true trajectory](torus), which still needs no engine. ARTEMIS P1 made such a crossing in January 2011.',
    experiment: 'Pick another day from the bars.',
    link: { energy: '-1.575', model: 'ephemeris', epoch: '2011-01-01' },
    shows: { stage: 'route', sky: true },
  },
  {
    number: 15,
    title: 'A comet does it',
    text: 'Outside the necks the tubes go on, around the Sun and back. Chain three routes, and [a comet](leaving) falls from an orbit outside Jupiter’s to one inside it, with no push at all.',
    experiment: 'Drag the time, and watch it slip through both necks in the close-up.',
    link: {
      system: 'sun-jupiter',
      energy: '-1.514523605',
      method: 'fates',
      exterior: '2:3',
      interior: '3:2',
      camera: 'xy',
      stars: '1',
    },
    shows: { flight: 'journey', player: true },
  },
  {
    number: 22,
    title: 'A whole mission',
    text: 'A real craft begins at the Earth and ends at a body. Leaving and arriving take [burns, with coasts between them](leaving). All else [is free](passing), if the craft [stays on each orbit](soft) until the next way out comes round.',
    experiment: 'Drag along the timeline, or pick a quicker way for a leg. Under Plan you can build your own.',
    link: { stops: 'artemis' },
    shows: { flight: 'mission', player: true },
    choices: {
      Artemis: { stops: 'artemis', system: '', rows: '' },
      Genesis: { stops: 'genesis', system: 'sun-earth', rows: '' },
      Gateway: { stops: 'gateway', system: '', rows: '' },
    },
  },
];

/** The step that a link names, or else the first. @param {number} [number] */
export const stepOf = (number) => STEPS.find((step) => step.number === number) ?? STEPS[0];
