import type { DualPoint, Multipliers } from "../../problem/multipliers.ts";
import { type CertificateCheck, checkCertificate, strengthOf } from "../../verify/certificate.ts";
import { sweptDuals } from "../../verify/sweep.ts";
import {
  CLEAR_GAP,
  DATA_ROUNDING,
  FIRM,
  FIRM_IN_DOUBLES,
  FIRM_WITHOUT_RANK,
} from "../../verify/thresholds.ts";
import { originalMultipliers, type PieceRows } from "../scaling/equilibrate.ts";
import { polished } from "./polish_certificate.ts";
import { refined } from "./refine_certificate.ts";
import type { ScaledProblem } from "../scaling/scaled_problem.ts";
import { truncated, widestGap } from "./truncate_rank.ts";

interface Found extends CertificateCheck {
  readonly Y: DualPoint;
}

/** A certificate beyond this cannot be refined. */
const ROUGH = 1e-4;
/** Polishing is tried again once the residuals have fallen by this factor. */
const POLISH_AGAIN = 1e-2;
const MOST_POLISHED_ROWS = 300;

/** By how much a feasible point would have to cancel, as its reciprocal. */
function flaw({ proves, error, margin }: CertificateCheck): number {
  return proves === "infeasible" ? error / margin : Math.max(error, Math.abs(margin));
}

/** The best evidence against feasibility, and against an interior, among the multipliers seen. */
export class CertificateSearch {
  infeasible?: Found;
  noInterior?: Found;
  /** Whether `infeasible` has been proved with all rounding included. */
  #exact = false;
  /**
   * Whether the path's multiplier has ever split cleanly into a part that stays and dust. That of a
   * stable system with clustered poles does not, however near it comes to a certificate.
   */
  hasClearRank: boolean;
  #triedExactAt = Infinity;
  #polishedAt = Infinity;
  #nearest?: { check: CertificateCheck; rows: PieceRows };

  constructor(readonly scaled: ScaledProblem) {
    this.hasClearRank = !this.#isSmall;
  }

  get #isSmall(): boolean {
    return this.scaled.problem.blocks.every(({ kind, size }) =>
      kind !== "matrix" || size <= MOST_POLISHED_ROWS
    );
  }

  /** Looks at the spectrum of the path's own multiplier, where this share of the residuals is left. */
  observeRank(Y: Multipliers, remaining: number): void {
    if (this.hasClearRank) return;
    const gap = widestGap(this.scaled.problem, Y, remaining);
    // A graded spectrum spreads too as the residuals fall, but by less than their square root.
    this.hasClearRank = gap >= CLEAR_GAP && gap * gap * remaining >= 1;
  }

  /** Whether there is a certificate of infeasibility that is exact, or off by no more than `share`. */
  provesInfeasible(share: number): boolean {
    const allowed = this.hasClearRank ? share : Math.min(share, FIRM_WITHOUT_RANK);
    return this.#exact || (this.infeasible !== undefined && flaw(this.infeasible) <= allowed);
  }

  provesNoInterior(share: number): boolean {
    return this.noInterior !== undefined && flaw(this.noInterior) <= share;
  }

  /** `rows` gives the same multiplier in the scaled problem, where it may be worth refining. */
  offer(dual: DualPoint, rows?: () => PieceRows): void {
    const { problem } = this.scaled, triedBefore = this.#triedExactAt;
    for (const Y of sweptDuals(problem, dual)) {
      if (this.#exact) return;
      const found = { Y, ...checkCertificate(problem, Y.high, Y.low) };
      if (rows && found.margin > -ROUGH && found.error < (this.#nearest?.check.error ?? ROUGH)) {
        this.#nearest = { check: found, rows: rows() };
      }
      if (!found.proves) continue;
      const kind = found.proves === "infeasible" ? "infeasible" : "noInterior";
      // The proof is dear, so it is tried again only on a much better certificate.
      if (kind === "infeasible" && found.error <= triedBefore / 100) {
        this.#triedExactAt = Math.min(this.#triedExactAt, found.error);
        this.#exact = strengthOf(problem, Y)?.proof === "exact";
      }
      if (this.#exact || flaw(found) < (this[kind] ? flaw(this[kind]) : Infinity)) {
        this[kind] = found;
      }
    }
  }

  /** Tries for a firm certificate of low rank near this multiplier. Returns whether double-double was used. */
  polish(dual: Multipliers, remaining: number): boolean {
    const { problem } = this.scaled;
    if (
      !this.#isSmall || remaining > this.#polishedAt * POLISH_AGAIN || this.provesInfeasible(FIRM)
    ) {
      return false;
    }
    this.#polishedAt = remaining;
    let used = false;
    for (const high of truncated(problem, dual)) {
      const [best] = Array.from(
        sweptDuals(problem, { high }),
        ({ high }) => ({ high, ...checkCertificate(problem, high) }),
      )
        .filter(({ error, margin }) => error <= ROUGH && margin >= -ROUGH).sort((a, b) =>
          a.error - b.error
        );
      if (!best) continue;
      const better = polished(
        problem,
        best.high,
        best.margin < Math.max(100 * best.error, DATA_ROUNDING),
      );
      if (!better) continue;
      used = true;
      this.offer(better);
      if (this.provesInfeasible(FIRM) || this.provesNoInterior(FIRM)) break;
    }
    return used;
  }

  offerRows(rows: PieceRows): void {
    this.offer({ high: originalMultipliers(this.scaled.problem, this.scaled.data, rows, 1) });
  }

  /** Gets what doubles can still give from the best multiplier. */
  refine(): void {
    if (!this.#nearest) return;
    const { check: { error, margin }, rows } = this.#nearest;
    for (const better of refined(this.scaled.data.layout, rows, margin < 10 * error)) {
      if (!this.provesInfeasible(FIRM_IN_DOUBLES)) this.offerRows(better);
    }
  }
}
