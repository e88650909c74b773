import type { Vector } from "../../linalg/vector.ts";
import type { ConicProgram } from "./conic_program.ts";

/** A point z = (x, Y) of the Lagrangian c·x + ⟨Y, 𝒜x − B⟩, with the two gradients there. */
export class SaddlePoint {
  readonly x: Vector;
  readonly Y: Vector;
  /** 𝒜*Y + c */
  readonly byX: Vector;
  /** 𝒜x − B */
  readonly byY: Vector;
  readonly #parts: readonly Vector[];

  constructor(program: ConicProgram) {
    this.#parts = [
      this.x = program.point(),
      this.Y = program.slack(),
      this.byX = program.point(),
      this.byY = program.slack(),
    ];
  }

  /** Moves a share of the way to another point. The gradients are affine, so they move alike. */
  moveTowards(other: SaddlePoint, share: number): void {
    this.#parts.forEach((part, k) => {
      part.setScaled(1 - share, part);
      part.addScaled(share, other.#parts[k]);
    });
  }

  copy(other: SaddlePoint): void {
    this.#parts.forEach((part, k) => part.setScaled(1, other.#parts[k]));
  }
}
