// Applegate, Hinder, Lu and Lubin's measure of progress: the duality gap that can be found within
// a distance r of a point, over r. Distances are in the norm √(ω‖x‖² + ‖Y‖²/ω).
import type { Vector } from "../../linalg/vector.ts";
import type { Oracle } from "../method.ts";
import type { ConicProgram } from "./conic_program.ts";
import type { SaddlePoint } from "./saddle_point.ts";

/** The search for the point at distance r ends within this share of r, or after so many projections. */
const NEAR_ENOUGH = 0.02, MOST_PROJECTIONS = 12;

export class NormalizedGap {
  readonly #move: Vector;
  readonly #pointMove: Vector;

  constructor(readonly program: ConicProgram, readonly oracle: Oracle) {
    this.#move = program.slack();
    this.#pointMove = program.point();
  }

  /** How far x and Y are apart in two points. */
  distances(a: SaddlePoint, b: SaddlePoint): [x: number, Y: number] {
    const apart = (room: Vector, one: Vector, other: Vector): number => {
      room.setScaled(1, one);
      room.addScaled(-1, other);
      return room.norm();
    };
    return [apart(this.#pointMove, a.x, b.x), apart(this.#move, a.Y, b.Y)];
  }

  /** The gap at z, for the radius at which `origin` lies. */
  at(z: SaddlePoint, origin: SaddlePoint, omega: number): number {
    const [x, Y] = this.distances(z, origin), radius = Math.sqrt(omega * x * x + Y * Y / omega);
    const move = this.#move, primalSquare = z.byX.dot(z.byX) / omega;
    const slope = Math.sqrt(primalSquare + omega * z.byY.dot(z.byY));
    if (!(radius > 0 && slope > 0)) return 0;
    // The best point within any radius is a projected gradient step. Its distance grows with its
    // length, but no faster, so scaling the length up by what is missing never overshoots.
    let gap = 0;
    for (let count = 0, length = radius / slope; count < MOST_PROJECTIONS; count++) {
      move.setScaled(length * omega, z.byY);
      move.addScaled(1, z.Y);
      this.program.cone.project(move);
      this.oracle.bill();
      move.addScaled(-1, z.Y);
      const reached = Math.sqrt(length * length * primalSquare + move.dot(move) / omega);
      gap = (length * primalSquare + move.dot(z.byY)) / radius;
      if (!(reached > 0) || reached >= (1 - NEAR_ENOUGH) * radius) break;
      length *= radius / reached;
    }
    return gap;
  }
}
