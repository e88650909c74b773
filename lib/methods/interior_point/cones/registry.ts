import { grouped } from "../../../problem/grouped.ts";
import type { Piece, PieceKind } from "../../../oracles/layout.ts";
import type { Operator } from "../../../oracles/operator.ts";
import type { Cone, ConeKind, State } from "./cone.ts";
import { nonnegative } from "./nonnegative.ts";
import { secondOrder } from "./second_order.ts";
import { semidefinite } from "./semidefinite.ts";
import { zero } from "./zero.ts";

export const CONE_KINDS: Record<PieceKind, ConeKind> = {
  "equalities": zero,
  "inequalities": nonnegative,
  "second-order": secondOrder,
  "matrix": semidefinite,
};

/** All cones of a layout, and the state that they share. */
export class Cones {
  readonly state: State;
  readonly all: Cone[] = [];
  readonly degree: number;
  /** Whether no cone is curved, so that all can `recentre`. */
  readonly isLinear: boolean;
  readonly #owners = new Map<Piece, Cone>();

  constructor(readonly operator: Operator) {
    const [s, y, ds, dy, input, output] = Array.from({ length: 6 }, () => operator.vector());
    this.state = { s, y, ds, dy, input, output };
    for (const [kind, pieces] of grouped(operator.pieces, ({ kind }) => kind)) {
      const cones = CONE_KINDS[kind].conesOf(pieces, this.state);
      // There is a cone for each piece, or else one for all.
      pieces.forEach((piece, k) => this.#owners.set(piece, cones[k] ?? cones[0]));
      for (const cone of cones) this.all.push(cone);
    }
    this.degree = this.all.reduce((sum, { degree }) => sum + degree, 0);
    this.isLinear = this.all.every((cone) => cone.recentre);
  }

  of(piece: Piece): Cone {
    return this.#owners.get(piece)!;
  }

  /** Takes the state's s and y as the iterate. With `isWhole`, each cone's `whole` has been set too. */
  adopt(isWhole = false): boolean {
    const { y, dy } = this.state;
    dy.clear();
    for (const piece of isWhole ? [] : this.operator.pieces) {
      const { whole } = this.of(piece);
      if (whole) piece.image.over(y.part(piece.first, piece.count)).copyToSquare(whole);
    }
    return this.all.every((cone) => {
      const isInside = cone.factorSlack() && cone.factorMultiplier(0);
      if (isInside) cone.accept(0);
      return isInside;
    });
  }
}
