// The layout of a mark: one route as the engine sends it for drawing. Many marks lie end to end in one array of
// numbers. Each holds the route's coordinates s₁…s₄ on the orbit that it leaves, the same on the orbit that it reaches,
// and then the properties that can color it.

/** The numbers in one mark. */
export const MARK_LENGTH = 11;
/** The coordinates at each end. Side 0, the departure, comes first. */
export const END_LENGTH = 4;
/** Where in a mark its properties start. */
export const FIRST_PROPERTY = 2 * END_LENGTH;

/** @param {Float32Array} marks */
export const markCount = (marks) => marks.length / MARK_LENGTH;
