// Problems of kinds that SDPLIB lacks, against the optima that other solvers find.
import { assert, assertNear } from "../../testing/assert.ts";
import { dataPath, NEEDS_DATA, slow } from "../../testing/needs.ts";
import { solve } from "../api/solve.ts";
import { readBytes, readText } from "../bench/store/read_file.ts";
import { readOptima } from "../formats/read_optima.ts";
import { readProblem } from "../formats/read_problem.ts";

const fileAt = (path: string) => readProblem(readBytes(dataPath(path)), path);

function solved(file: string) {
  const optima = readOptima(readText(dataPath("wider", "optima.csv")), "wider");
  const optimum = optima.get(file.split(".")[0]) as number;
  const found = solve(fileAt(`wider/${file}.gz`), { optimize: true });
  assert.equal(found.status, "optimal", file);
  assertNear(found.objective!, optimum, 2e-6 * Math.abs(optimum) || 1e-9, file);
  return found;
}

Deno.test(
  "problems on which CSDP takes 171 steps take at most a fifth more",
  slow(NEEDS_DATA),
  () => {
    const names = [
      "bounded-real-40",
      "design-343",
      "horn5",
      "i3322-3",
      "lipschitz-40x3",
      "lipschitz-8x12",
      "sensors-20",
    ];
    let steps = 0;
    for (const name of names) steps += solved(`${name}.dat-s`).iterations;
    assert.ok(steps <= 1.2 * 171, `${steps}`);
  },
);

Deno.test(
  "second-order problems are optimal after one pass in doubles",
  slow(NEEDS_DATA),
  () => {
    for (const name of ["filter48_socp", "nb_L1", "nql30", "qssp30", "sched_50_50_scaled"]) {
      const { iterations, precision } = solved(`${name}.mat`);
      assert.ok(iterations <= 30 && precision === "double", `${name}: ${iterations}`);
    }
  },
);

Deno.test(
  "a problem with no interior, or with ill-scaled rows, gets all its digits",
  slow(NEEDS_DATA),
  () => {
    for (const name of ["hardy-3", "trto3"]) solved(`${name}.dat-s`);
  },
);

Deno.test(
  "a linear program too large for double-double gets a certificate",
  slow(NEEDS_DATA),
  () => {
    for (const name of ["gosh", "gran"]) {
      const file = fileAt(`netlib-infeasible-more/${name}.mps.gz`);
      assert.equal(solve(file).status, "infeasible", name);
    }
  },
);
