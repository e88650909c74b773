import { largestMatrix, layoutOf } from "../../../oracles/layout.ts";
import type { DualPoint, Multipliers } from "../../../problem/multipliers.ts";
import type { Problem } from "../../../problem/problem.ts";
import {
  type CertificateCheck,
  checkCertificate,
  strengthOf,
} from "../../../verify/certificate.ts";
import { sweptDuals } from "../../../verify/sweep.ts";
import {
  CLEAR_GAP,
  DATA_ROUNDING,
  FIRM,
  FIRM_IN_DOUBLES,
  FIRM_WITHOUT_RANK,
} from "../../../verify/thresholds.ts";
import {
  inNaturalUnits,
  originalMultipliers,
  scaledMultipliers,
} from "../../scaling/equilibrate.ts";
import { DOUBLE_DOUBLE, FEASIBILITY } from "../settings.ts";
import { type Effort, polished } from "./polish.ts";
import { projected } from "./project.ts";
import { truncated, widestGap } from "./truncate_rank.ts";

interface Found extends CertificateCheck {
  readonly Y: DualPoint;
}

const { again, rough, mostRows } = FEASIBILITY.polish;
const { mostMultiplications, mostEntries } = FEASIBILITY.polishLimits;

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
  #nearest?: Found;

  constructor(readonly problem: Problem) {
    this.hasClearRank = !this.#isSmall;
  }

  get #isSmall(): boolean {
    return this.problem.blocks.every(({ kind, size }) => kind !== "matrix" || size <= mostRows);
  }

  /** Looks at the spectrum of the path's own multiplier, where this share of the residuals is left. */
  observeRank(Y: Multipliers, left: number): void {
    if (this.hasClearRank) return;
    const gap = widestGap(this.problem, Y, left);
    // A graded spectrum spreads too as the residuals fall, but by less than their square root.
    this.hasClearRank = gap >= CLEAR_GAP && gap * gap * left >= 1;
  }

  /** Whether there is a certificate of infeasibility that is exact, or off by no more than `share`. */
  provesInfeasible(share: number): boolean {
    const allowed = this.hasClearRank ? share : Math.min(share, FIRM_WITHOUT_RANK);
    return this.#exact || (this.infeasible !== undefined && flaw(this.infeasible) <= allowed);
  }

  provesNoInterior(share: number): boolean {
    return this.noInterior !== undefined && flaw(this.noInterior) <= share;
  }

  offer(dual: DualPoint): void {
    const { problem } = this, triedBefore = this.#triedExactAt;
    for (const Y of sweptDuals(problem, dual)) {
      if (this.#exact) return;
      const found = { Y, ...checkCertificate(problem, Y.high, Y.low) };
      if (found.margin > -rough && found.error < (this.#nearest?.error ?? rough)) {
        this.#nearest = found;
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
  polish(dual: Multipliers, left: number, budget: number): boolean {
    const isDue = this.#isSmall && left <= this.#polishedAt * again;
    if (!isDue || this.provesInfeasible(FIRM)) return false;
    this.#polishedAt = left;
    const most = Math.min(
      budget / DOUBLE_DOUBLE.multiplication / DOUBLE_DOUBLE.fewestSteps,
      mostMultiplications,
    );
    return this.#polish(dual, { precision: "double-double", most }, FIRM);
  }

  /** At each likely rank, until a certificate is off by no more than `share`. */
  #polish(dual: Multipliers, effort: Effort, share: number): boolean {
    const { problem } = this;
    let used = false;
    for (const high of truncated(problem, dual)) {
      const [best] = Array.from(
        sweptDuals(problem, { high }),
        ({ high }) => ({ high, ...checkCertificate(problem, high) }),
      )
        .filter(({ error, margin }) => error <= rough && margin >= -rough)
        .sort((a, b) => a.error - b.error);
      const flat = best && best.margin < Math.max(100 * best.error, DATA_ROUNDING);
      const better = best && polished(problem, best.high, { flat, ...effort });
      if (!better) continue;
      used = true;
      this.offer(better);
      if (this.provesInfeasible(share) || this.provesNoInterior(share)) break;
    }
    return used;
  }

  /** Gets what doubles can still give from the best multiplier. */
  refine(): void {
    if (!this.#nearest) return;
    const { high } = this.#nearest.Y, { problem } = this;
    const data = inNaturalUnits(problem, layoutOf(problem));
    if (largestMatrix(data.layout) > 0) {
      return void this.#polish(high, { precision: "double", most: mostEntries }, FIRM_IN_DOUBLES);
    }
    // Projection leaves no dust to tell apart.
    this.hasClearRank = true;
    for (const better of projected(data.layout, scaledMultipliers(problem, data, high, 1))) {
      this.offer({ high: originalMultipliers(problem, data, better, 1) });
      if (this.provesInfeasible(FIRM_IN_DOUBLES)) return;
    }
  }
}
