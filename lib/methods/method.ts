import { Arena } from "../linalg/arena.ts";
import type { Formulation } from "../oracles/evaluator.ts";
import type { Layout } from "../oracles/layout.ts";
import type { BlockValues } from "../problem/block_values.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { isLinearSystem, type Problem } from "../problem/problem.ts";
import type { Constants, Task } from "./given.ts";
import type { Guarantee, Premises } from "./guarantee.ts";

export type { Constants, Task };

/** f in the method's formulation. Each use counts as one oracle call. */
export interface Oracle {
  /** f(x). Where `gradient` is given, a (sub)gradient at x is written to it. */
  evaluate(x: Float64Array, gradient?: Float64Array): number;
  /** Bills one call, for work of about that cost which the method did on the data by itself. */
  bill(): void;
}

/** All that a method sees. */
export interface Context {
  /** The data. */
  readonly problem: Problem;
  /** The starting point: 0, or when `solve` optimises a feasible one. It is in an array that is the method's to change. */
  readonly start: Float64Array;
  /** The objective. */
  readonly oracle: Oracle;
  /** The constants that the method declared. Reading another one throws. */
  readonly constants: Constants;
  /** The violation that counts as feasible. */
  readonly tolerance: number;
  /** The seconds that the run may take. Only a method that waits for something needs to heed it. */
  readonly timeLimit: number;
  /** The iterations that the run may take. Only a method that does not yield them needs to heed it. */
  readonly maxIterations?: number;
  /** The one precision to work in, for a method that has a choice. By default it is the method's. */
  readonly precision?: Precision;
  /** @internal Whether an exact verdict is worth as much work as any verdict is. */
  readonly seeksProof?: boolean;
  /** Records that the method goes on in double-double. */
  raisePrecision?(): void;
  /** Marks the next iterate as the first of a new phase. */
  restart(): void;
  /** @internal Records that the next steps are those of another method. */
  handOver?(method: string): void;
  /** @internal Records that the next steps are on another form of the problem, or on that itself. */
  recast?(form?: FormName): void;
  /** The values that its `grid` has for this run. */
  readonly parameters?: Readonly<Record<string, number | string>>;
  /** @internal Takes an outside program's counts and time up to its next iterate. */
  account?(account: Account): void;
  /** @internal The problem in pieces, which the stages of one solve share. */
  layout?(): Pieces;
  /** @internal Lends an empty arena, which the driver takes back when the run ends. */
  lend?(): Workspace;
}

/** @ignore What an outside program has spent so far. */
export interface Account {
  readonly iterations: number;
  readonly calls: number;
  readonly seconds: number;
  /** Since its process began, where `seconds` is by its own clock. */
  readonly processSeconds?: number;
  /** Of its language and libraries. */
  readonly versions?: Readonly<Record<string, string>>;
}

/** @ignore Memory for the kernels, which only the built-in methods use. */
type Workspace = Arena;

/** @ignore */
type Pieces = Layout;

/** Working memory for the length of a run. */
export function arenaFor(context: Context): Arena {
  return context.lend?.() ?? new Arena();
}

/** An iterate of an optimiser, with whatever evidence it thinks worth checking. */
export interface Candidate {
  /** The point. */
  readonly x: Float64Array;
  /** A dual point, for a bound on the objective. */
  readonly dual?: Multipliers;
  /** Or that point in full, which only `bench` reads. */
  readonly dualMatrix?: BlockValues;
  /** @internal The dual point where none is offered, for a curve. It holds until the next step, and changes none. */
  dualSoFar?(): Multipliers;
  /** A direction in which the objective may improve without end. */
  readonly ray?: Float64Array;
  /** What rounding to doubles took off the dual point and the ray, where more digits are known. */
  readonly low?: { readonly dual?: Multipliers; readonly ray?: Float64Array };
  /** The method's own estimate of the relative gap, which is shown and never believed. */
  readonly gap?: number;
  /** @internal Whether it is an earlier iterate again, and so no iteration. */
  readonly isRevisit?: boolean;
}

/** An optimiser's run with each iterate as `view` shows it. Returns its claim, and what it was last told. */
export function* relayed<Result>(
  run: Generator<Candidate, Result, Standing>,
  view: (candidate: Candidate) => Candidate = (candidate) => candidate,
): Generator<Candidate, { claim: Result; standing: Standing }, Standing> {
  let standing: Standing = "open", next = run.next();
  while (!next.done) next = run.next(standing = yield view(next.value));
  return { claim: next.value, standing };
}

/** What an optimiser is told after each iterate: whether there is a verdict yet, and one beyond doubt. */
export type Standing = "open" | "doubtful" | "firm";

/** Doubles have 16 digits, and double-doubles 32. */
export type Precision = "double" | "double-double";

/** A problem with its sparse blocks split along their cliques, or its dual. */
export type FormName = "cliques" | "dual";

/** What a method may say when it returns. The driver believes none of it unverified. */
export interface Claim {
  /** The verdict, or why there is none. */
  readonly status:
    | "feasible"
    | "optimal"
    | "infeasible"
    | "unbounded"
    | "iteration-limit"
    | "time-limit"
    | "error";
  /** The point that is claimed to be feasible, or the last one reached. */
  readonly x?: ArrayLike<number>;
  /** Evidence that there is no feasible point, or no strictly feasible one. */
  readonly certificate?: Multipliers;
  /** What rounding to doubles took off the certificate, where more digits are known. */
  readonly certificateLow?: Multipliers;
  /** The method has cause to think that no point is feasible, so one within the tolerance is no answer. */
  readonly distrustsTolerance?: boolean;
  /** When optimising: the dual point behind `optimal`. */
  readonly dual?: Multipliers;
  /** For `bench`: that point in full, in place of `dual`. */
  readonly dualMatrix?: BlockValues;
  /** For `bench`: the solver's own slack, where that is not just B − 𝒜x. */
  readonly slack?: BlockValues;
  /** When optimising: the direction behind `unbounded`. */
  readonly ray?: Float64Array;
  /** A remark for the results. */
  readonly reason?: string;
  /** The count of a solver that does not yield its iterates. */
  readonly iterations?: number;
  /** Seconds that a peer spent on what is not the solver's work. Any other method pays for all of its time. */
  readonly overhead?: number;
  /** @internal A peer's whole process, and the least time that can be told from its start-up. */
  readonly clock?: {
    readonly processSeconds?: number;
    readonly resolution?: number;
    readonly isOwn?: boolean;
  };
}

/** What reports and figures call a method, where its name will not do. */
export interface DisplayNames {
  /** In any letters, such as "ADMM (ρ = {rho})". A {name} is replaced by that value of its grid. */
  readonly label?: string;
  /** The same in LaTeX, for print. */
  readonly latex?: string;
}

/** @ignore How a user's method appears in reports. */
export interface Shown extends DisplayNames {
  /** The grid of which it is a point, and the values of the parameters that vary in it. */
  readonly grid?: { readonly name: string; readonly parameters: Record<string, number | string> };
}

/** A solver, written as the sequence of its iterates. The driver stops, counts and verifies it. */
export interface Method {
  /** Its name on the command line and in results. */
  readonly name: string;
  /** One line on what it does. */
  readonly summary: string;
  /** Whose it is: the paper's, a textbook's, lmibench's own, another project's, or a user's. */
  readonly origin: "paper" | "baseline" | "ours" | "peer" | "user";
  /** @internal */
  readonly shown?: Shown;
  /** Whether the run goes on past points within the tolerance, until one is strictly inside. */
  readonly seeksInterior?: boolean;
  /** Whether its `optimize` must start from a feasible point. `bench` then runs it as `solve` does. */
  readonly needsFeasibleStart?: boolean;
  /** @internal Whether it came with no `iterate`, so that it cannot be asked for a feasible point. */
  readonly onlyOptimizes?: boolean;
  /** @internal Whether it is lmibench's own adapter for an outside solver, whose `overhead` is believed. */
  readonly isAdapter?: boolean;
  /** @internal Whether it is lmibench's own reader of a program's iterates, whose `account` is believed. */
  readonly keepsOwnAccount?: boolean;
  /** @internal Optimisers that need no feasible start, which `solve` runs in turn before it settles feasibility. */
  coldStarts?(problem: Problem, layout: Pieces): readonly Method[];
  /** @internal The method that `solve` asks for a feasible point in its place, if any. */
  standIn?(problem: Problem): Method | undefined;
  /** @internal Whether it can go on in double-double. `solve` then presolves, and lets it run until its verdict is firm. */
  readonly raisesPrecision?: boolean;
  /** @internal Whether it never holds a block in full, so that their size has no limit. */
  readonly keepsSparse?: boolean;
  /** @internal The pieces that it holds in full, where those are not the problem's own. */
  worksOn?(problem: Problem, layout: Pieces): Pieces;
  /** @internal Why the problem would not fit in its memory, if it would not. */
  exceedsMemory?(problem: Problem, layout: () => Pieces): string | undefined;
  /** The objective that its oracle evaluates. */
  readonly formulation: Formulation;
  /** The constants that it reads on this problem. */
  needs?(problem: Problem): readonly (keyof Constants)[];
  /** Why it cannot run on this problem, if it cannot. */
  declines?(problem: Problem): string | undefined;
  /** What is proved of it on such a problem, if anything. `bench` holds every step to that. */
  guarantee?(premises: Premises): Guarantee | undefined;
  /** Yields one point an iteration, and may reuse the array. It returns a claim, or if it has no step left. */
  iterate(context: Context): Generator<Float64Array, Claim | void, void>;
  /** The same for the problem's optimum. A method without it optimises by the system of §2. */
  optimize?(context: Context): Generator<Candidate, Claim | void, Standing>;
}

/** The most coupled rows that the oracles can hold in full, with their eigenvectors. */
export const MOST_DENSE_ROWS = 8_192;

/** Beyond this many rows a dense eigenvalue outweighs the steps of a method that takes none. */
export const MOST_CHEAP_ROWS = 500;

export function declinesMatrices(problem: Problem): string | undefined {
  return isLinearSystem(problem) ? undefined : "it solves linear systems only";
}
