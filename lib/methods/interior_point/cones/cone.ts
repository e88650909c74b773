import type { PreciseVector } from "../../../linalg/precise_vector.ts";
import type { Vector } from "../../../linalg/vector.ts";
import type { Layout, Piece } from "../../../oracles/layout.ts";
import type { PlacedPiece } from "../../../oracles/operator.ts";
import type { SchurShare } from "../../schur/kkt_matrix.ts";

/** What the cones share: the iterate and the step, with a number for each position of the layout. */
export interface State {
  readonly s: Vector;
  readonly y: Vector;
  readonly ds: Vector;
  readonly dy: Vector;
  /** What the cones are asked to scale, and where they write the result. */
  readonly input: Vector;
  readonly output: Vector;
}

/** A number for the slack and one for the multiplier. */
export interface Sides {
  primal: number;
  dual: number;
}

/**
 * Some pieces of one kind. Each has a scaling H with H·s = y, and its Newton step is
 * dy = target·s⁻¹ − (the second-order term) − shed·y − H·ds. It touches only its own positions.
 */
export interface Cone {
  /** The number of its eigenvalues. */
  readonly degree: number;
  /** About the floating-point operations of its part in a step. */
  readonly operations: number;
  /** Its y in full, where the positions hold only some of the entries. */
  readonly whole?: Vector;
  /** Whether s, and y after a step of this length, lie inside. It keeps their factors. */
  factorSlack(): boolean;
  factorMultiplier(length: number): boolean;
  /** Takes the step that those factors were found for, and updates H. */
  accept(length: number): void;
  /** Sets dy to target·s⁻¹, and if it `corrects` takes off the second-order term of the last step. */
  aim(target: number, corrects: boolean): void;
  /** dy −= shed·y + H·input */
  follow(shed: number): void;
  /** output = H·input */
  scale(): void;
  /** Raises each side to the reciprocal of the longest step that stays inside, to within `accuracy`. */
  limit(inverse: Sides, accuracy: number): void;
  /** output = the change of dy that brings the products after such a step nearer to `target` (Gondzio). */
  recentre?(target: number, lengths: Sides): void;
  /** output = the size of each position's terms on the Schur complement's diagonal, where those can cancel. */
  writeTerms?(): void;
  /** Its share of the Schur complement. Scalar rows need none, as that matrix takes them itself. */
  share?(layout: Layout): SchurShare;
  /** G·input, for a G with GᵀG = H. It has `rootLength` entries, and holds until the next call. */
  root(): Vector;
  readonly rootLength: number;
  /** Sets a piece's multiplier from such rows as `rowsOf` gives, without factoring it. */
  setMultiplier?(piece: Piece, rows: readonly Float64Array[]): void;
  /** The rows of a piece's multiplier: of its factor, unless it is a run of scalar rows. */
  rowsOf(piece: Piece): Float64Array[];
}

/**
 * A cone's congruences in double-double, on vectors with every entry of a piece. A multiplier y is
 * what its factor makes of the identity.
 */
export interface Congruence {
  /** Overwrites y with its factor. */
  factor(size: number, y: PreciseVector): void;
  /** out = the factor that acts as a does after b. */
  compose(size: number, factors: readonly [PreciseVector, PreciseVector], out: PreciseVector): void;
  /** out = the slack s in the coordinates in which a factor's multiplier is the identity. */
  apply(
    size: number,
    of: { factor: PreciseVector; s: PreciseVector; work: PreciseVector },
    out: PreciseVector,
  ): void;
  /** The rows that `rowsOf` would give: their high parts, and their low ones. */
  rows(size: number, factor: PreciseVector): Float64Array[][];
}

export interface ConeKind {
  /** The cones for all of a layout's pieces of this kind. */
  conesOf(pieces: readonly PlacedPiece[], state: State): Cone[];
  /** Equalities have none, as double-double eliminates them. */
  readonly congruence?: Congruence;
}
