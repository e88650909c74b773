// Weakens a copy of the verifier in one place at a time, and fails if its tests do not notice.
import { cpSync } from "node:fs";
import { join } from "node:path";

type Mutation = readonly [file: string, from: string | RegExp, to: string];

/** The thresholds that are looser when smaller. The others are looser when larger. */
const FLOORS = [
  "BOUND_REACH",
  "CLEARANCE",
  "UNDERFLOW",
  "DATA_ROUNDING",
  "PADDING",
  "CLEAR_GAP",
  "RAY_GAIN",
  "FIRM_RAY_GAIN",
  "LEAST_REACH",
  "SETTLING",
];

/** Each takes out one check. */
const REMOVALS: readonly Mutation[] = [
  ["certificate.ts", "!(error <= CERTIFICATE_ACCURACY)", "false"],
  ["total_violation.ts", "block.size * ", ""],
  ["total_violation.ts", "Math.abs(value)", "value"],
  ["certificate.ts", "hasCone &&", ""],
  ["certificate.ts", "margin >= -CERTIFICATE_ACCURACY", "true"],
  ["certificate.ts", "weight > CLEARANCE * CERTIFICATE_ACCURACY", "true"],
  ["certificate.ts", "!(margin > 0)", "false"],
  ["certificate.ts", "cost < margin", "true"],
  ["certificate.ts", "margin >= leastMargin(misses, sizes)", "true"],
  ["certificate.ts", "-sums[CONSTANT].value >= leastMargin(misses, leastRadii(problem))", "true"],
  ["arrow.ts", "row === column || row === head || column === head", "true"],
  ["arrow.ts", "leastOf(entry) > 0", "true"],
  ["arrow.ts", "z.value, zLow, z.value, zLow", "z.value, 0, z.value, 0"],
  ["arrow.ts", "dLow = d.low ?? 0", "dLow = 0"],
  ["arrow.ts", "z.error * (2 *", "z.error * (1 *"],
  ["arrow.ts", "+ z.error) +", ") +"],
  ["arrow.ts", "d.error * (high + Math.abs(low))", "0"],
  ["arrow.ts", "/ leastOf(d)", "/ d.value"],
  ["arrow.ts", "term.high, term.low", "term.high, 0"],
  ["arrow.ts", "sum.addPrecise(value, low,", "sum.addPrecise(value, 0,"],
  ["arrow.ts", "term.excess +", ""],
  ["arrow.ts", /return value > .*;/, "return value > 0;"],
  ["arrow.ts", "8 * EPSILON * (largest + length)", "0"],
  ["top_eigenvalue.ts", "unknown + top.error", "top.error"],
  ["careful_sum.ts", "error > 0 && weight !== 0", "false"],
  ["exact_dual.ts", "problem.blocks.some(hasUnderflown)", "false"],
  ["ray.ts", "Math.abs(entry.value) + entry.error < share * terms", "true"],
  ["relative_violation.ts", "!isWithinRelative(problem, last, DATA_ROUNDING)", "false"],
  ["dimacs.ts", "checkShapes(problem, answer);", ""],
  ["dimacs.ts", "factors(size, square)", "true"],
  ["dimacs.ts", "Math.max(most, -value)", "most"],
  ["dimacs.ts", "if (given && isFree) S.set", "if (given) S.set"],
  ["dimacs.ts", "finite ? 0 : NaN", "0"],
  ["dimacs.ts", "errors.map(Math.abs)", "errors"],
  ["dimacs.ts", "Number.isFinite(error) ? error : Infinity", "error"],
  ["pairing.ts", "!hasShape(problem, Y)", "false"],
  ["pairing.ts", "y >= 0", "true"],
  ["pairing.ts", "Number.isFinite(y)", "true"],
  ["pairing.ts", "amount > UNDERFLOW", "true"],
  ["pairing.ts", "trails(rest, high[k][i])", "true"],
  ["dual_bound.ts", "!(error <= BOUND_ACCURACY)", "false"],
  ["dual_bound.ts", "Math.max(charge, Math.abs(slope))", "charge"],
  ["dual_bound.ts", "Math.max(charge, Math.abs(slope))", "Math.abs(slope)"],
  ["dual_bound.ts", "most, cost)", "most, 0)"],
  ["exact_dual.ts", "!hasRoom(problem, Y, weights, delta)", "false"],
  ["exact_dual.ts", "miss > 0 && !reached[i + 1]", "false"],
  ["exact_dual.ts", "rows.filter((i) => i !== head)", "rows.slice(1, -1)"],
  ["exact_dual.ts", "row.terms.size > 0", "false"],
  ["exact_dual.ts", "provedAbove(n, gram, bound + rounding)", "true"],
  ["ray.ts", "!sound(high)", "false"],
  ["ray.ts", "!sound(low)", "false"],
  ["ray.ts", "!(gain > DATA_ROUNDING * size)", "false"],
  ["ray.ts", "!recedes(RAY_ACCURACY)", "false"],
  ["ray.ts", "recedes(FIRM)", "true"],
  ["ray.ts", "share > RAY_GAIN", "true"],
  ["reductions.ts", "sum !== 0n", "false"],
  ["reductions.ts", "sum.sign < 0", "false"],
  ["reductions.ts", "BigInt(weight) > 0n", "true"],
  ["reductions.ts", "row === column && BigInt", "BigInt"],
  ["reductions.ts", "column > row", "false"],
  ["cholesky.ts", "1 - bound - backwardError(size)", "1 - bound"],
  ["cholesky.ts", "ROUNDOFF * error <= allowance", "true"],
  ["cholesky.ts", "1 - bound - allowance", "1 - allowance"],
  ["sparse_cholesky.ts", "!isSound(size, fronts)", "false"],
  ["sparse_cholesky.ts", "backwardError(size, longest)", "0"],
  ["sparse_cholesky.ts", "(lengths[i] + 6) * sum", "sum"],
  ["sparse_cholesky.ts", "* column;", "* 1e-3;"],
  ["sparse_cholesky.ts", "return placed &&", "return"],
  ["sparse_cholesky.ts", "if (rows[low] !== row) return NaN;", ""],
  ["sparse_cholesky.ts", "if (!factors(width, panel)) return false;", "factors(width, panel);"],
  ["enclosure.ts", "+ error < 0.999", "+ error < 9"],
  ["cholesky.ts", "1.01 * bound + size", "size"],
  ["top_eigenvalue.ts", "!isAboveAll(value + above)", "false"],
  ["exact_dual.ts", "simple && hasRoom(problem, Y, choices[0], simple.delta)", "simple"],
  ["exact_dual.ts", "return simple.cost", "return 0"],
  ["exact_dual.ts", "own + 1 !== to ||", "own >= to ||"],
  ["pairing.ts", "rounding[i] * rounding[j]", "0"],
  ["enclosure.ts", "provedAbove(size, matrix, error)", "provedAbove(size, matrix, 0)"],
  ["enclosure.ts", "provedPositive(size, negatedAndLevelled(entries, diagonal))", "true"],
  ["chordal_cover.ts", "!isSound(size, fronts)", "false"],
  ["chordal_cover.ts", "isChordal && ", ""],
  ["chordal_cover.ts", "areCoupled(place[row], place[column])", "true"],
  ["precise_rows.ts", "(count + 5) * Number.EPSILON * terms", "0"],
  ["precise_cholesky.ts", /const shift = .*;/, "const shift = -1e-25;"],
  ["precise_cholesky.ts", /return left\.every.*;/, "return true;"],
  ["exact_semidefinite.ts", "pivot < 0n", "false"],
  ["exact_semidefinite.ts", "own[k] !== 0n", "false"],
  ["residual.ts", "Math.abs(value) : value", "value : value"],
  ["residual.ts", "+ error <= allowed", "<= allowed"],
  ["residual.ts", "value === 0 && error === 0", "row !== column || value === 0"],
  ["verify.ts", "Math.abs(value) : value", "value : value"],
  ["verify.ts", "excess + error", "excess"],
  ["verify.ts", "value + error <= tolerance", "value <= tolerance"],
  ["verify.ts", "Array.from(x).every(Number.isFinite)", "true"],
  ["verify.ts", "entries.length < size", "false"],
  ["relative_violation.ts", "term[p] !== CONSTANT ||", "true ||"],
  ["error_bounds.ts", "if (holds(low)) return low;", "return low;"],
  ["error_bounds.ts", "if (holds(middle)) low", "if (middle) low"],
  ["error_bounds.ts", "margin < guess && holds(margin)", "margin < guess"],
  ["error_bounds.ts", "(1 + (all.length + 4) * Number.EPSILON)", "1"],
  ["error_bounds.ts", "? Math.abs(value) : value", "? value : value"],
  ["error_bounds.ts", "? 1 : Math.SQRT2", "? 1 : 1"],
  ["error_bounds.ts", "isCone(block) ? Y.high[k] : []", "Y.high[k]"],
  ["row_gram.ts", "most === hoped && holds(hoped)", "most === hoped || attained"],
];

const thresholds = Deno.readTextFileSync("lib/verify/thresholds.ts").matchAll(
  /const (\w+) = (.*);/g,
);
const loosenings = Array.from(thresholds, ([line, name, value]): Mutation => [
  "thresholds.ts",
  line,
  `const ${name} = ${Number(value) * (FLOORS.includes(name) ? 1e-3 : 1e3)};`,
]);

const copy = Deno.makeTempDirSync(), mutations = [...loosenings, ...REMOVALS];
for (const name of ["lib", "testing", "deno.json", "deno.lock"]) {
  cpSync(name, join(copy, name), { recursive: true });
}

function testsPass(): boolean {
  const args = [
    "test",
    "--quiet",
    "--no-check",
    "--fail-fast",
    "--allow-read",
    "--allow-env",
    "lib/verify",
  ];
  return new Deno.Command(Deno.execPath(), { args, cwd: copy }).outputSync().success;
}

function survives([file, from, to]: Mutation): boolean {
  const path = join(copy, "lib", "verify", file), source = Deno.readTextFileSync(path);
  const mutated = source.replace(from, to);
  if (mutated === source) throw new Error(`${file} no longer has ${from}`);
  Deno.writeTextFileSync(path, mutated);
  const passed = testsPass();
  Deno.writeTextFileSync(path, source);
  return passed;
}

try {
  if (!testsPass()) throw new Error("The verifier's tests fail before any change");
  const survivors = mutations.filter(survives);
  for (const [file, from, to] of survivors) {
    console.error(`unnoticed in ${file}: ${from} became ${to}`);
  }
  console.log(
    `${mutations.length - survivors.length} of ${mutations.length} weakenings were noticed.`,
  );
  Deno.exitCode = survivors.length > 0 ? 1 : 0;
} finally {
  Deno.removeSync(copy, { recursive: true });
}
