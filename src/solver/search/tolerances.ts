/** The most that rounding can add to a computed bound, relative to it. Every reported bound is lowered by this. */
export const ROUNDING_ERROR = 1e-10;

/** Designs this close to the best one, relatively, count as ties and are not searched. */
export const TIE = 1e-13;

/** The widest gap that is called proven. */
export const PROVEN_GAP = 1e-9;
