// From the dual's iterates back to the original: its multipliers give a point, and its point a Y.
import { Arena } from "../../../linalg/arena.ts";
import { type Precise, rootOf } from "../../../linalg/precise.ts";
import { factorTriangle } from "../../../linalg/precise_triangle.ts";
import { PreciseVector } from "../../../linalg/precise_vector.ts";
import { triangleCount } from "../../../linalg/triangle_count.ts";
import { type DualPoint, type Multipliers, single } from "../../../problem/multipliers.ts";
import { positiveFactor } from "../../../problem/nearest_multipliers.ts";
import type { Block, Problem } from "../../../problem/problem.ts";
import type { Ray } from "../../../verify/ray.ts";
import { residual } from "../../../verify/residual.ts";
import { semidefinite } from "../cones/semidefinite.ts";
import { type DualProblem, INEQUALITIES } from "./dual_problem.ts";

/** With a `scale` of 0, B and c are left out, which turns a ray into a certificate and back. */
type Scale = 0 | 1;

export class DualAnswer {
  readonly #arena = new Arena();

  constructor(readonly given: Problem, readonly dual: DualProblem) {}

  point(multipliers: Multipliers, scale: Scale = 1): Float64Array {
    const arena = this.#arena, { seats, problem: { blocks } } = this.dual;
    arena.reset();
    const slacks = this.#byBlock(multipliers.map((rows, k) => {
      const width = rows.reduce((most, { length }) => Math.max(most, length), 1);
      const factor = arena.matrix(rows.length, width);
      rows.forEach((row, i) => factor.row(i).write(row));
      if (blocks[k].kind !== "matrix") return (i: number) => factor.get(i, 0);
      const slack = arena.matrix(rows.length, rows.length).addLowerProduct(
        factor,
        factor.transposed,
      );
      return (i: number, j: number) => (i === j ? 1 : 2) * slack.get(i, j);
    }));
    return Float64Array.from(seats, ({ all, square, constant }) => {
      let left = scale * constant;
      for (const { block, row, column, value } of all) left -= value * slacks[block](row, column);
      return left / square;
    });
  }

  /** It has twice the digits if z has. What lies outside the cones is moved inside. */
  multipliers(z: Ray, scale: Scale = 1): DualPoint {
    const { given: { blocks }, dual: { layout, sources, problem } } = this;
    const own = this.#byBlock(problem.blocks), matrices = own.slice(2).values();
    const [high, low] = [0, 1].map(() => blocks.map(({ size }) => new Array<Float64Array>(size)));
    const slacks: Precise[] = [];
    for (
      const entry of own[INEQUALITIES] ? residual(own[INEQUALITIES], z.high, scale, z.low) : []
    ) {
      slacks[entry.row] = [-entry.value, -entry.low!];
    }
    const scalarAt = (position: number, isSigned: boolean): Precise => {
      const source = sources.get(position);
      if (!source) return [0, 0];
      const y: Precise = "row" in source ? slacks[source.row] ?? [0, 0] : [
        (source.sign ?? 1) * z.high[source.term - 1],
        (source.sign ?? 1) * (z.low?.[source.term - 1] ?? 0),
      ];
      return isSigned && !(y[0] > 0) ? [0, 0] : y;
    };
    for (const { kind, block, members, first } of layout.pieces) {
      const rows = kind === "matrix" ? this.#factor(matrices.next().value!, z, scale) : undefined;
      members.forEach((member, i) => {
        const y = rows ? undefined : scalarAt(first + i, kind === "inequalities");
        [high[block][member], low[block][member]] = y
          ? (blocks[block].kind === "matrix" && y[0] > 0 ? rootOf(y) : y).map(single)
          : rows!.map((part) => part[i]);
      });
    }
    return { high, low: z.low && low };
  }

  /** The rows of a factor of the block's slack: their high parts, and their low ones. */
  #factor(block: Block, z: Ray, scale: Scale): Float64Array[][] {
    const arena = this.#arena, { size } = block;
    arena.reset();
    const slack = PreciseVector.zeros(arena, triangleCount(size)),
      square = arena.matrix(size, size);
    for (const { row, column, value, low } of residual(block, z.high, scale, z.low)) {
      slack.set(triangleCount(row) + column, -value, -low!);
      square.set(row, column, -value);
    }
    const values = slack.highs();
    if (z.low) {
      factorTriangle(size, slack);
      if (slack.highs().every(Number.isFinite)) return semidefinite.congruence!.rows(size, slack);
    }
    const rows = square.factorCholesky()
      ? Array.from({ length: size }, (_, i) => square.row(i).read().fill(0, i + 1))
      : positiveFactor(size, values, arena);
    return [rows, new Array(size).fill(new Float64Array(size))];
  }

  /** With a gap for each of the dual's empty blocks. */
  #byBlock<Item>(items: readonly Item[]): Item[] {
    let next = 0;
    return this.dual.sizes.map((size) => size > 0 ? items[next++] : undefined!);
  }
}
