// Every number on which a verdict turns. Bounds on rounding error are not among them: those are
// derived where they are used.

/** The violation that counts as feasible, and the gap that counts as optimal, unless told. */
export const DEFAULT_TOLERANCE = 1e-6;

/** The share of its own terms by which an equation of a certificate may be off. Peers reach 1e-10. */
export const CERTIFICATE_ACCURACY = 1e-9;

/** The same for a dual bound, which may be coarser since the error is charged against it. */
export const BOUND_ACCURACY = 1e-8;

/** That charge covers points this many times the size of the answer. */
export const BOUND_REACH = 2;

/** A bound's equation is measured within this factor of the largest cost, so that Y cannot set the scale. */
export const COST_RANGE = 1000;

/** The share of its own terms by which a row may grow along a ray. A ray has no error to charge. */
export const RAY_ACCURACY = 1e-12;

/** What evidence rests on must stand this many times above its error, so that no error explains it. */
export const CLEARANCE = 1e5;

/** A certificate this near to valid is an honest one that is too coarse, not a false claim. */
export const NEAR_MISS = 1e-5;

/** A term below this could vanish in a product, and would then pass for an exact zero. */
export const UNDERFLOW = 1e-280;
