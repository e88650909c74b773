// x = start + T·y, and Wᵀ(𝒜x − B)W ⪯ 0 in place of 𝒜x − B ⪯ 0. docs/constants.md describes the choice.
import { addScaled, dot, norm } from "../linalg/arrays.ts";
import { triangleCount } from "../linalg/triangle_count.ts";
import { type Layout, layoutOf } from "../oracles/layout.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { type BlockValues, placeOf, zeroValues } from "../problem/block_values.ts";
import { type Multipliers, single } from "../problem/multipliers.ts";
import { CONSTANT, type Problem } from "../problem/problem.ts";
import { presolve } from "../solve/presolve.ts";
import { Congruence } from "./congruence.ts";
import { costOfRound, OperatorScaling, type Range, type Scaling } from "./operator_scaling.ts";
import { eachEntry, PASSES_FOR_UNITS, type Units, unitsOf, type Visitor } from "./units.ts";

/** The scaled operator is dense. Beyond so many entries, or multiplications in all, only the units change. */
const MOST_ENTRIES = 4e6, MOST_OPERATIONS = 1.5e11;

/**
 * Many operators have no balanced form, as where a row holds a single variable, and rounds that chase
 * one do harm. So the first stage only mends what is far off, and the second counts only if it arrives.
 */
const ROUGH: Range = [1 / 8, 1.5], BALANCED: Range = [1, 1];
const ROUNDS = { rough: 10, balanced: 20 };

/** The equalities that others imply are emptied. Rounding would leave them contradicting those others. */
function withoutImplied({ variables, blocks }: Problem): Problem {
  const equalities = blocks.filter(({ kind }) => kind === "equalities");
  const { working, infeasible } = presolve({ variables, blocks: equalities });
  if (infeasible) return { variables, blocks };
  let next = 0;
  return {
    variables,
    blocks: blocks.map((block) => block.kind === "equalities" ? working.blocks[next++] : block),
  };
}

function scalingOf(layout: Layout, units: Units): { scaling?: Scaling; operations: number } {
  const { entries, operations } = costOfRound(layout);
  if (entries > MOST_ENTRIES || (ROUNDS.rough + ROUNDS.balanced) * operations > MOST_OPERATIONS) {
    return { operations: 0 };
  }
  const operator = new OperatorScaling(layout, units);
  operator.reach(ROUGH, ROUNDS.rough);
  const rough = operator.copy();
  const scaling = operator.reach(BALANCED, ROUNDS.balanced) ? operator.copy() : rough;
  return { scaling, operations: operator.rounds * operations };
}

export class Preconditioner {
  /** The problem in y. It has the blocks of the original, and an objective with the same values. */
  readonly problem: Problem;
  /** The multiplications that it took. */
  readonly operations: number;
  readonly #layout: Layout;
  readonly #units: Units;
  readonly #scaling?: Scaling;
  readonly #congruences: Congruence[];
  /** WᵀW is multiplied by this, and T divided. */
  readonly #size: number;

  constructor(
    readonly original: Problem,
    readonly optimizes: boolean,
    readonly start: Float64Array = new Float64Array(original.variables),
  ) {
    const working = withoutImplied(original), layout = this.#layout = layoutOf(working);
    const units = this.#units = unitsOf(working, layout);
    const { scaling, operations } = scalingOf(layout, units), { objective } = original;
    this.#scaling = scaling;
    this.operations = operations + PASSES_FOR_UNITS * layout.value.length;
    const isFull = (k: number): boolean => layout.pieces[k].kind === "matrix";
    this.#congruences = units.rows.map((scales, k) => {
      const own = scaling?.pieces[k].congruence;
      return isFull(k)
        ? new Congruence(scales, own)
        : new Congruence(scales.map((scale, i) => scale * (own?.[i] ?? 1)));
    });
    const constants = this.#constants(), costs = objective && this.#costs(objective.coefficients);
    // For a point, no violation may look smaller than it is. For an optimum, B and c get one size.
    const size = this.#size =
      (optimizes
          ? Math.sqrt(norm(costs!) / norm(Float64Array.from(constants, ([, , , value]) => value)))
          : this.#congruences.reduce(
            (most, W, k) =>
              Math.max(most, W.inverseSquare(isFull(k) ? scaling?.pieces[k].inverse : undefined)),
            0,
          )) % Infinity || 1;

    // An emptied equality has no multiplier to hand back.
    layout.pieces.forEach(({ kind, first, count }, k) => {
      for (let p = first; p < first + count && kind === "equalities"; p++) {
        const isEmpty = layout.starts[p] === layout.starts[p + 1] && layout.constant[p] === 0;
        if (isEmpty) this.#congruences[k].scales[p - first] = 0;
      }
    });

    const builders = original.blocks.map(({ kind, size }) => new BlockBuilder(kind, size));
    const add: Visitor = (k, row, column, i, value) => {
      const { block, members } = layout.pieces[k];
      builders[block].add(i + 1, members[row], members[column], value);
    };
    for (const [k, row, column, value] of constants) {
      add(k, row, column, CONSTANT - 1, size * value);
    }
    this.#eachTerm(add);
    this.problem = {
      variables: original.variables,
      blocks: builders.map((builder) => builder.build()),
      ...objective && {
        objective: {
          sense: objective.sense,
          coefficients: costs!.map((cost) => cost / size),
          constant: objective.constant + dot(objective.coefficients, start),
        },
      },
    };
  }

  /** T·y */
  direction(y: ArrayLike<number>): Float64Array {
    const { variables } = this.#units, { length } = variables, change = this.#scaling?.change;
    if (y.length !== length) throw new RangeError(`a point has ${y.length} entries, not ${length}`);
    const x = change ? new Float64Array(length) : Float64Array.from(y);
    for (let j = 0; change && j < length; j++) {
      addScaled(x, y[j], change.subarray(j * length, (j + 1) * length));
    }
    return x.map((entry, i) => entry * variables[i] / this.#size);
  }

  point(y: ArrayLike<number>): Float64Array {
    return this.direction(y).map((entry, i) => this.start[i] + entry);
  }

  /** W·Y·Wᵀ, by its factor. One that does not fit the blocks is left for the verifier to refuse. */
  multipliers(Y: Multipliers): Multipliers {
    const { blocks } = this.original, root = Math.sqrt(this.#size);
    if (!blocks.every(({ size }, k) => Y[k]?.length === size)) return Y;
    const mapped = Y.map((rows) => [...rows]);
    this.#layout.pieces.forEach(({ block, members }, k) => {
      const own = Array.from(members, (i) => Y[block][i]), W = this.#congruences[k];
      const rows = blocks[block].kind === "matrix"
        ? W.times(own).map((row) => row.map((entry) => root * entry))
        : own.map(([y], i) => single(y * W.scales[i] * W.scales[i] * this.#size));
      members.forEach((i, at) => mapped[block][i] = rows[at]);
    });
    return mapped;
  }

  /** The same for a Y in full. Its entries between pieces meet no data, and become 0. */
  dualMatrix(Y: BlockValues): BlockValues {
    const { blocks } = this.original, mapped = zeroValues(this.original);
    if (!mapped.every(({ length }, k) => Y[k]?.length === length)) return Y;
    this.#layout.pieces.forEach(({ kind, block, members }, k) => {
      const W = this.#congruences[k], own = Y[block];
      const place = (i: number, j: number): number =>
        placeOf(blocks[block], members[Math.max(i, j)], members[Math.min(i, j)]);
      const triangle = kind === "matrix" && W.around((i, j) => own[place(i, j)]);
      W.scales.forEach((scale, i) => {
        for (let j = triangle ? 0 : i; j <= i; j++) {
          mapped[block][place(i, j)] = this.#size *
            (triangle ? triangle[triangleCount(i) + j] : scale * scale * own[place(i, i)]);
        }
      });
    });
    return mapped;
  }

  /** Tᵀc */
  #costs(coefficients: Float64Array): Float64Array {
    const own = coefficients.map((cost, i) => cost * this.#units.variables[i]), { length } = own;
    const change = this.#scaling?.change;
    return change
      ? own.map((_, j) => dot(own, change.subarray(j * length, (j + 1) * length)))
      : own;
  }

  /** The entries of Wᵀ(B − 𝒜·start)W. */
  #constants(): [piece: number, row: number, column: number, value: number][] {
    const { pieces, row, column, constant, starts, variable, value } = this.#layout;
    return pieces.flatMap(({ first, count, members: { length } }, k) => {
      const W = this.#congruences[k];
      const own = Array.from(constant.subarray(first, first + count), (entry, at) => {
        const p = first + at, i = row[p], j = column[p];
        for (let q = starts[p]; q < starts[p + 1]; q++) entry -= value[q] * this.start[variable[q]];
        return [k, i, j, entry * W.scales[i] * W.scales[j]] as [number, number, number, number];
      });
      if (!W.full) return own;
      const square = new Float64Array(length * length);
      for (const [, i, j, entry] of own) square[i * length + j] = square[j * length + i] = entry;
      const triangle = W.transposed.around((i, j) => square[i * length + j]);
      return [...W.scales.keys()].flatMap((i) =>
        Array.from(
          { length: i + 1 },
          (_, j): (typeof own)[0] => [k, i, j, triangle[triangleCount(i) + j]],
        )
      );
    });
  }

  #eachTerm(visit: Visitor): void {
    const layout = this.#layout, { variables } = layout;
    if (!this.#scaling) return eachEntry(layout, this.#units, visit);
    this.#scaling.pieces.forEach(({ terms }, k) => {
      const { kind, members: { length } } = layout.pieces[k], width = terms.length / variables;
      for (let row = 0; row < length; row++) {
        for (let column = kind === "matrix" ? 0 : row; column <= row; column++) {
          const place = kind === "matrix" ? row * length + column : row;
          for (let i = 0; i < variables; i++) visit(k, row, column, i, terms[i * width + place]);
        }
      }
    });
  }
}
