// The paper's guarantees. The periods are worked out here again, apart from the methods' own, so
// that a slip in either shows as a violation.
import type { Prepared } from "../oracles/prepared.ts";
import { isLinearSystem } from "../problem/problem.ts";

export interface Guarantee {
  /** The statement in the paper. */
  readonly theorem: string;
  /** The most steps that a phase may take to halve f: K, or T in §5. */
  readonly period: number;
  /** f is at most this share of the phase's first value at step t. Undefined where nothing is said. */
  share(t: number): number | undefined;
  /** Whether the bound is on the best f of the phase, and the next phase starts from there. */
  readonly onBestPoint: boolean;
  /** The f at which the violation is surely within the tolerance. */
  target(tolerance: number): number;
}

type Theorem = (prepared: Prepared, constant: number) => Guarantee | undefined;

/** C₁, C₂ and C₃ of Lemma 9. */
const HARMONIC = [2, 2, 2 / Math.sqrt(3)], RECURSIVE = [1, 4, 4 / Math.sqrt(3)];

const squareOf = (x: number): number => x * x;

function smoothTarget({ problem }: Prepared): Guarantee["target"] {
  return (tolerance) => squareOf(tolerance) / (isLinearSystem(problem) ? 2 : 1);
}

const subgradient: Theorem = (prepared, mu) => {
  if (isLinearSystem(prepared.problem)) return undefined;
  const K = Math.ceil(4 * squareOf(prepared.subgradientBound().value * mu));
  return {
    theorem: "Theorem 3",
    period: K,
    // Lemma 2's sum, cut off at step t. It promises less than f₀ only after a third of the phase.
    share: (t) => 3 * t > K ? (K / t + 1) / 4 : undefined,
    onBestPoint: true,
    target: (tolerance) => tolerance,
  };
};

const nesterov: Theorem = (prepared, constant) => {
  const condition = constant * prepared.operatorNorm().value;
  const linear = isLinearSystem(prepared.problem);
  return {
    theorem: linear ? "Theorem 15" : "Theorem 7",
    period: Math.ceil((linear ? Math.sqrt(8) : 4) * condition),
    share: (t) => linear ? 4 * squareOf(condition / (t + 1)) : 8 * squareOf(condition / t),
    onBestPoint: false,
    target: smoothTarget(prepared),
  };
};

const levelSmooth = ([C1, C2]: number[]): Theorem => (prepared, constant) => {
  // Lμ² is 2‖𝒜‖²·μ² on an LMI and ‖A‖²·2H² on a linear system: one formula serves both.
  const product = 2 * squareOf(prepared.operatorNorm().value * constant) * C1 * C2;
  return {
    theorem: "Theorem 10(1)",
    period: Math.ceil(Math.sqrt(product)),
    share: (t) => product / (2 * t * t),
    onBestPoint: false,
    target: smoothTarget(prepared),
  };
};

const levelNonsmooth = ([, , C3]: number[]): Theorem => (prepared, mu) => {
  if (isLinearSystem(prepared.problem)) return undefined;
  const product = prepared.subgradientBound().value * C3 * mu;
  return {
    theorem: "Theorem 10(2)",
    period: Math.ceil(squareOf(2 * product)),
    share: (t) => product / Math.sqrt(t),
    onBestPoint: false,
    target: (tolerance) => tolerance,
  };
};

const THEOREMS = new Map<string, Theorem>([
  ["subgradient", subgradient],
  ["nesterov", nesterov],
  ["level-smooth", levelSmooth(HARMONIC)],
  ["level-smooth-recursive", levelSmooth(RECURSIVE)],
  ["level-nonsmooth", levelNonsmooth(HARMONIC)],
  ["level-nonsmooth-recursive", levelNonsmooth(RECURSIVE)],
]);

/** What the paper promises of a method on a problem with this constant, if anything. */
export function guaranteeFor(
  method: string,
  prepared: Prepared,
  constant: number,
): Guarantee | undefined {
  return THEOREMS.get(method)?.(prepared, constant);
}

/** The bound on a whole run: the period times ⌈log₂(f(x₀)/ε)⌉. */
export function totalBound(guarantee: Guarantee, first: number, tolerance: number): number {
  let halvings = 0;
  for (let f = first; f > guarantee.target(tolerance); f /= 2) halvings++;
  return guarantee.period * halvings;
}
