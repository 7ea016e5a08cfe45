// The guided tour, as data. Each step has its words, the keys that it sets in the link, and what it shows beside the
// scene. Together they explain the method from the first open neck to the whole set of routes, so they are also the
// best introduction to this code.

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} text
 * @property {string} experiment
 * @property {Record<string, string>} link What the step sets on entering.
 * @property {{ ends?: 'ends' | 'spheres', routes?: boolean, transfers?: boolean, sky?: boolean, figure?: string, newton?: boolean }} [shows]
 * @property {Record<string, Record<string, string>>} [choices] Buttons by their label, and the keys of the link that each sets.
 */

/** @type {Step[]} */
export const STEPS = [
  {
    title: 'The neck opens',
    text: 'Turn with the Earth and the Moon, and both stand still. A coasting craft then keeps one number, its energy, and the shaded region is where it has too little to go. The way in and out of the Moon’s neighborhood is through two necks, around the balance points L1 and L2.',
    experiment: 'Drag the slider slowly to the right, and watch the neck at L2 open.',
    link: { energy: '-1.5875', camera: 'xy' },
  },
  {
    title: 'Orbits around a point',
    text: 'In each neck there are orbits that circle the point for ever. Together they are called its center manifold. Most wind around a doughnut, a torus; a few close up, the Lyapunov and the halo orbits. The portraits mark each place where an orbit rises through the Moon’s plane, so a torus is a loop.',
    experiment: 'Click one of the gray loops to see its torus in the scene.',
    link: { energy: '-1.5755' },
    shows: { ends: 'ends' },
  },
  {
    title: 'A series for all of them',
    text: 'One power series in four coordinates, s₁ to s₄, describes every such orbit; a fifth describes the ways of drifting off it. The series is cut off at some order. The map shows how far its prediction strays from the true motion in about two weeks.',
    experiment: 'Raise the order, and read the scale beside the map.',
    link: { energy: '-1.5843', order: '10' },
    shows: { figure: 'error-map' },
    choices: { 10: { order: '10' }, 16: { order: '16' }, 22: { order: '22' }, 30: { order: '30' } },
  },
  {
    title: 'The slice and its mesh',
    text: 'Fixing the energy leaves three of the four coordinates free. That slice of the center manifold fills a slightly dented ball, twice over. A regular grid in the ball is its mesh, and each point of the mesh is the start of a trajectory.',
    experiment: 'Raise the energy: the ball at L2 grows much faster than the one at L1.',
    link: { energy: '-1.585' },
    shows: { figure: 'slice' },
  },
  {
    title: 'Tubes meet on the section',
    text: 'The trajectories that drift away from an orbit form a tube, and so do those that settle onto one. Stop both at a plane through the Moon, the section, and each tube leaves a curve there. Where the curves cross, one trajectory does both: a heteroclinic connection, a route that needs no engine.',
    experiment: 'Go just below the mark for one crossing. The tubes then miss, and need two more crossings to meet.',
    link: { energy: '-1.575', camera: 'xy', select: 'planar' },
    shows: { figure: 'tubes' },
  },
  {
    title: 'The distance map',
    text: 'Out of the plane, the curves become three-dimensional shapes in a four-dimensional section, which nobody can look at. So each point of one mesh is flown to the section, and colored by how near it comes to any point of the other. The dark valleys are where routes must be.',
    experiment: 'Move the energy, and watch the valleys shift.',
    link: { energy: '-1.585' },
    shows: { figure: 'distance-map' },
  },
  {
    title: 'Newton closes the gap',
    text: 'The closest pair still misses by a wide gap. Newton’s method moves both starting points by the least that should close the gap, and tries again. Each step about doubles the number of correct digits, until the halves meet to within four centimeters.',
    experiment: 'Choose another energy. The list is computed afresh each time.',
    link: { energy: '-1.575' },
    shows: { newton: true },
  },
  {
    title: 'The whole sphere',
    text: 'The routes of one energy form a closed surface, a sphere, whose poles are the two routes that stay in the plane. This page traces it from pole to pole. The model leaves out the Sun and the eccentricity of the Moon’s orbit, so a real craft would need small corrections: these routes are where its design begins.',
    experiment:
      'Drag across a sphere, and the route in the scene follows. Then try comet Oterma, which passes Jupiter this way.',
    link: { energy: '-1.574' },
    shows: { ends: 'spheres' },
    choices: {
      'Earth–Moon': { system: '', energy: '-1.574' },
      'Comet Oterma': { system: 'sun-jupiter', energy: '-1.514523605' },
    },
  },
];
