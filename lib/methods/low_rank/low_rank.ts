// Burer and Monteiro (2003): an augmented Lagrangian method on the dual, in Y = RRᵀ. Its multipliers
// are x. docs/solver.md describes it.
import { dot } from "../../linalg/arrays.ts";
import { layoutOf } from "../../oracles/layout.ts";
import { costsToMinimize, objectiveOf } from "../../problem/objective.ts";
import { Finisher } from "../factored/finisher.ts";
import { scaledProblem } from "../scaling/scaled_problem.ts";
import {
  arenaFor,
  type Candidate,
  type Claim,
  type Context,
  type Method,
  type Standing,
} from "../method.ts";
import { whyTooLarge } from "../predicted_cost.ts";
import { inNaturalUnits, originalMultipliers, writeOriginalPoint } from "../scaling/equilibrate.ts";
import { lowRankCost, Search, stepOperations } from "./search.ts";

/** The slack's eigenvalue is sought once the steps have cost this many times the last search for it. */
const SEARCH_SHARE = 3;
/** The errors below which that is worth a search, and below which the rank is judged. */
const SEARCH_FROM = 1e-2, JUDGE_FROM = 1e-3;
/** A deficit this many times the stationarity is not for want of steps, but of rank. */
const WANT_OF_RANK = 5;
/** It is slow once its error has not halved in the first of these rounds, and has stalled after the second. */
const SLOW = 8, PATIENCE = 200;
/** After a change of rank or an offer, it goes on for this share of its work so far before it looks again. */
const RESPITE = 0.2;

/** The share of its budget that it gets, however slow it is. */
const FAIR_SHARE = 0.25;

const MOST_OFFERS = 8;

const UNVERIFIED =
  "its answers could not be verified, as where the slack's factor would be too dense to hold";
const STALLED = "its error no longer falls, as where the optimum has no low rank or does not exist";

/** Looks at the slack's least eigenvalue from time to time, and then finishes or raises the rank. */
class Inspector {
  /** The floating-point operations of the rounds so far. */
  spent = 0;
  gap?: number;
  #halved = { gap: Infinity, spent: 0 };
  #due = 0;

  constructor(readonly search: Search, readonly finisher: Finisher) {}

  /** Whether it has had a fair share of the budget, and its gap has not halved in the later half of that. */
  isStuck(budget: number): boolean {
    return this.spent > Math.max(FAIR_SHARE * budget, 2 * this.#halved.spent);
  }

  inspect(error: number, isSlow: boolean): Candidate | "grown" | undefined {
    if (this.spent < this.#due || !(error < SEARCH_FROM || isSlow)) return undefined;
    const { search, finisher } = this,
      { x, scaled } = search,
      { dualValue, stationarity } = search.lagrangian;
    const affordable = finisher.affordable(x, Math.min(dualValue, dot(scaled.costs, x))),
      before = finisher.operations;
    const deficit = finisher.deficit(x, Math.max(affordable, stationarity / 10));
    this.#due = this.spent + SEARCH_SHARE * (finisher.operations - before);
    this.gap = finisher.gapOf(x, dualValue, deficit);
    if (this.gap < this.#halved.gap / 2) this.#halved = { gap: this.gap, spent: this.spent };
    if (Finisher.isWithin(deficit, affordable) && stationarity <= 10 * affordable) {
      this.#due = (1 + RESPITE) * this.spent;
      return finisher.candidate(x, deficit.amount, search.rows);
    }
    const telling = isSlow
      ? stationarity
      : error < JUDGE_FROM
      ? WANT_OF_RANK * stationarity
      : Infinity;
    if (deficit.amount <= Math.max(telling, affordable) || !search.needsRank(deficit.piece)) {
      return undefined;
    }
    search.grow(deficit.piece, finisher.deficientVector(deficit));
    this.#due = (1 + RESPITE) * this.spent;
    return "grown";
  }
}

function* findOptimum(context: Context, budget: number): Generator<Candidate, Claim, Standing> {
  const { problem, tolerance, start } = context, data = inNaturalUnits(problem, context.layout!());
  const scaled = scaledProblem(problem, data, costsToMinimize(objectiveOf(problem)));
  const search = new Search(arenaFor(context), scaled), finisher = new Finisher(scaled, tolerance);
  const inspector = new Inspector(search, finisher);
  for (
    let round = 1, least = Infinity, leastAt = 0, offers = 0;
    inspector.spent + finisher.operations < budget;
    round++
  ) {
    const gradients = search.round() + 1, { infeasibility, stationarity } = search.errors;
    for (let billed = 0; billed < gradients; billed++) context.oracle.bill();
    inspector.spent += gradients * stepOperations(data.layout, search.ranks);
    const error = Math.max(infeasibility, stationarity);
    if (error < least / 2) [least, leastAt] = [error, round];
    if (!(error < 1e100) || round > leastAt + Math.max(PATIENCE, leastAt)) {
      return { status: "iteration-limit", reason: STALLED };
    }
    const found = inspector.inspect(error, round > leastAt + SLOW);
    if (found === "grown") {
      context.restart();
      least = Infinity;
    }
    const candidate: Candidate = typeof found === "object" ? found : {
      x: writeOriginalPoint(data, search.x, 1, start),
      dualSoFar: () => originalMultipliers(problem, data, search.rows, scaled.dualScale),
    };
    if ((yield { ...candidate, gap: inspector.gap }) !== "open" || inspector.isStuck(budget)) break;
    if (candidate.dual && ++offers === MOST_OFFERS) {
      return { status: "iteration-limit", reason: UNVERIFIED };
    }
  }
  return { status: "iteration-limit" };
}

/** Straight inward where there is such a direction, and else by the same rounds with no objective. */
function* findPoint(context: Context): Generator<Float64Array, Claim, void> {
  const { problem, start: x, tolerance } = context,
    data = inNaturalUnits(problem, layoutOf(problem));
  const scaled = scaledProblem(problem, data, new Float64Array(x.length)),
    finisher = new Finisher(scaled, tolerance);
  // The driver does not measure a large block, so the last point is handed to the verifier.
  const ending = { status: "iteration-limit", x } as const;
  if (finisher.inward) {
    yield writeOriginalPoint(data, finisher.inward.inside(), 1, x);
    return ending;
  }
  const search = new Search(arenaFor(context), scaled), allowed = tolerance / 1000;
  for (let round = 1, least = Infinity, leastAt = 0; round <= leastAt + PATIENCE; round++) {
    for (let gradients = search.round() + 1; gradients > 0; gradients--) context.oracle.bill();
    if (!(search.lagrangian.R.norm() < 1e50)) break;
    yield writeOriginalPoint(data, search.x, 1, x);
    const deficit = finisher.deficit(search.x, allowed);
    if (deficit.amount <= allowed) return ending;
    if (deficit.amount < least / 2) [least, leastAt] = [deficit.amount, round];
  }
  return { ...ending, reason: "its violation no longer falls, and it gives no certificates" };
}

/** The method, which gives up after about so many floating-point operations. */
export function lowRankWithin(budget: number): Method {
  const method: Method = {
    name: "low-rank",
    summary: "Burer and Monteiro's method, for large sparse problems whose dual has a low rank",
    origin: "ours",
    formulation: "nonsmooth",
    keepsSparse: true,
    exceedsMemory: (_, layout) => whyTooLarge("its factors", lowRankCost(layout())),
    iterate: findPoint,
    optimize: (context) => findOptimum(context, budget),
    coldStarts: () => [method],
  };
  return method;
}

export const lowRank: Method = lowRankWithin(Infinity);
