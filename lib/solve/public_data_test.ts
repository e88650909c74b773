// SDPLIB, Netlib and files from other tools, against their published answers.
import { assert, assertNear, assertRefused } from "../../testing/assert.ts";
import { dataPath, NEEDS_DATA, slow } from "../../testing/needs.ts";
import { readBytes, readText } from "../bench/store/read_file.ts";
import { readOptima } from "../formats/read_optima.ts";
import { readProblem } from "../formats/read_problem.ts";
import { loadHighs } from "../peers/highs.ts";
import { levelNear } from "../problem/level_constraint.ts";
import { solve } from "../api/solve.ts";

const problemIn = (path: string) => readProblem(readBytes(dataPath(path))).problem;
const optimaOf = (
  folder: string,
) => (readOptima(readText(dataPath(folder, "optima.csv")), folder) as Map<string, number>);

function atLevel(path: string, optimum: number) {
  const problem = problemIn(path), level = levelNear(problem.objective!, optimum, 0.01);
  return { ...solve(problem, { level }), level };
}

Deno.test("every SDPLIB problem gets a strict point 1% above its optimum", slow(NEEDS_DATA), () => {
  const optima = optimaOf("sdplib");
  assert.ok(optima.size >= 33);
  for (const [name, optimum] of optima) {
    assert.ok(atLevel(`sdplib/${name}.dat-s`, optimum).strict, name);
  }
});

Deno.test(
  "the points found for Netlib meet the constraints as HiGHS reads them",
  NEEDS_DATA,
  async () => {
    const highs = await loadHighs(), optima = optimaOf("netlib");
    assert.ok(optima.size >= 19);
    for (const [name, optimum] of optima) {
      const path = `netlib/${name}.mps`, { status, x, level } = atLevel(path, optimum);
      assert.equal(status, "feasible", name);
      const lp = highs.withModel(
        { format: "mps", data: readText(dataPath(path)) },
        (model) => model.getLp("csc"),
      );
      const { starts, indices, values } = lp.matrix, activity = new Float64Array(lp.numRows);
      assert.equal(lp.numCols, x!.length);
      x!.forEach((value, j) => {
        assert.ok(
          value >= lp.colLower[j] - 1e-6 && value <= lp.colUpper[j] + 1e-6,
          `${name}, column ${j}`,
        );
        for (let p = starts[j]; p < starts[j + 1]; p++) activity[indices[p]] += values[p] * value;
      });
      activity.forEach((value, i) =>
        assert.ok(
          value >= lp.rowLower[i] - 1e-6 && value <= lp.rowUpper[i] + 1e-6,
          `${name}, row ${i}`,
        )
      );
      assert.ok(
        x!.reduce((sum, value, j) => sum + lp.colCost[j] * value, lp.offset ?? 0) <= level + 1e-6,
        name,
      );
    }
  },
);

Deno.test("infeasible and unbounded files are certified", NEEDS_DATA, () => {
  const netlib = ["bgprtr", "galenet", "itest2", "klein1", "woodinfe"].map((name) =>
    `netlib-infeasible/${name}.mps`
  );
  for (const path of [...netlib, "sdplib/infp1.dat-s", "pitfalls/both-infeasible.dat-s"]) {
    for (const optimize of [false, true]) {
      assert.equal(solve(problemIn(path), { optimize }).status, "infeasible", path);
    }
  }
  for (const path of ["sdplib/infd1.dat-s", "formats/qpsreader-milp.mps"]) {
    assert.equal(solve(problemIn(path), { optimize: true }).status, "unbounded", path);
  }
});

Deno.test("published optima are reached and proved", NEEDS_DATA, () => {
  const sdplib = ["truss1", "truss4", "control1", "control2", "theta1", "mcp100", "qap5"];
  const cases = [
    ...sdplib.map((name) => [`sdplib/${name}.dat-s`, optimaOf("sdplib").get(name)!] as const),
    ...[...optimaOf("netlib")].map(([name, optimum]) => [`netlib/${name}.mps`, optimum] as const),
  ];
  for (const [path, optimum] of cases) {
    const { status, objective } = solve(problemIn(path), { optimize: true });
    assert.equal(status, "optimal", path);
    assertNear(objective!, optimum, 2e-6 * Math.abs(optimum), path);
  }
});

Deno.test(
  "SDPLIB's control problems are optimal, and so are nine or more of hinf1 to hinf11",
  slow(NEEDS_DATA),
  () => {
    const statuses = (pattern: RegExp) =>
      ["sdplib", "sdplib-more"].flatMap((folder) =>
        [...optimaOf(folder)].filter(([name]) => pattern.test(name)).map(([name, optimum]) => {
          const { status, objective } = solve(problemIn(`${folder}/${name}.dat-s`), {
            optimize: true,
          });
          // The published values of hinf have three digits.
          if (status === "optimal") {
            assertNear(objective! / optimum, 1, name.startsWith("hinf") ? 5e-3 : 2e-6, name);
          }
          return status;
        })
      );
    assert.deepEqual(statuses(/^control[1-8]$/), Array(8).fill("optimal"));
    assert.ok(statuses(/^hinf(\d|1[01])$/).filter((status) => status === "optimal").length >= 9);
  },
);

Deno.test("other tools' files give their right answers, with the warnings due", NEEDS_DATA, () => {
  const answers: [string, number, RegExp?][] = [
    ["formats/moi-example_A.dat-s", 30],
    ["formats/moi-example_B.sdpa", 1],
    ["formats/moi-issue_1541.dat-s", 0],
    ["formats/loraine-tru3.dat-s", 0.0625],
    ["formats/clusteredlowrank-example.dat-s", 30],
    ["formats/scipsdp-small.dat-s", -8.7773403, /integrality/],
    ["formats/scipsdp-inf.dat-s", -1.4142136, /integrality/],
    ["formats/highs-silly-names.mps", -1],
    ["formats/highs-dD2e.mps", -3000],
    ["formats/highs-xpress-test.mps", -4.75],
    ["formats/moi-stacked_data.mps", 12.5, /integrality/],
    ["formats/cuopt-names-with-spaces.mps", 0],
    ["formats/cuopt-max_offset.mps", 0],
    ["formats/cuopt-empty_matrix.mps", -6],
    ["formats/qpsreader-rim_rhs.mps", -2.2, /first set of RHS/],
    ["pitfalls/dense.dat", 2 * Math.SQRT2],
    ["pitfalls/sign-of-f0.dat-s", 12.34],
    ["pitfalls/negative-upper-bound.mps", 3, /negative upper bound/],
    ["pitfalls/short-free-names.mps", -4],
    ["pitfalls/infimum-not-attained.dat-s", 0],
  ];
  for (const [path, optimum, warning = /^$/] of answers) {
    const { problem, warnings } = readProblem(readBytes(dataPath(path))),
      { status, objective } = solve(problem, { optimize: true });
    assert.equal(status, "optimal", path);
    assertNear(objective!, optimum, 1e-5, path);
    assert.match(warnings.join(), warning, path);
  }
});

Deno.test(
  "files that mislead other solvers are refused, or said not to be strict",
  NEEDS_DATA,
  () => {
    for (
      const [path, message] of [
        ["formats/scipsdp-small_ind.dat-s", /:21: .*indicator/],
        ["pitfalls/duplicate-entry.dat-s", /:9: .*line 8/],
        ["pitfalls/overflowed-field.dat-s", /:5: .*overflowed/],
        ["pitfalls/zero-based.dat-s", /:5: .*counts from 1/],
        ["pitfalls/huge-block.dat-s", /:3: .*over the limit/],
      ] as const
    ) assertRefused(() => problemIn(path), message);
    for (const name of ["unstable-lyapunov", "passive-no-interior"]) {
      const { status, strict, certificate } = solve(problemIn(`pitfalls/${name}.dat-s`));
      assert.deepEqual([status, strict, certificate !== undefined], ["feasible", false, true]);
    }
    assert.ok(solve(problemIn("pitfalls/infimum-not-attained.dat-s")).strict);
  },
);

Deno.test(
  "large and degenerate files are optimal in one pass, by the method that suits them",
  slow(NEEDS_DATA),
  () => {
    const wanted = {
      maxG11: "low-rank",
      qpG11: "low-rank",
      "gpp124-1": "interior-point",
      qap7: "interior-point",
    };
    const cases = ["sdplib", "sdplib-more"].flatMap((folder) =>
      Object.entries(wanted).filter(([name]) => optimaOf(folder).has(name)).map(([name, method]) =>
        [`${folder}/${name}.dat-s`, optimaOf(folder).get(name)!, method] as [string, number, string]
      )
    );
    for (const [name, optimum] of optimaOf("netlib-large")) {
      cases.push([
        `netlib-large/${name}.mps`,
        optimum,
        "interior-point",
      ]);
    }
    assert.equal(cases.length, 7);
    for (const [path, optimum, method] of cases) {
      const { status, objective, stages, iterations } = solve(problemIn(path), { optimize: true });
      assert.deepEqual([status, stages], ["optimal", [method]], path);
      assert.ok(iterations <= 45, `${path}: ${iterations}`);
      // The listed values have five digits or more, but those of qap are where other solvers stop.
      assertNear(objective! / optimum, 1, path.includes("qap") ? 5e-4 : 1e-5, path);
    }
  },
);

Deno.test("SeDuMi and CBF files give their published answers", slow(NEEDS_DATA), () => {
  const fileAt = (path: string) => readProblem(readBytes(dataPath(path)), path);
  const optima = {
    "sedumi/arch0.mat": -0.566517,
    "sedumi/copo14.mat.gz": 0,
    "sedumi/hamming_7_5_6.mat.gz": -128 / 3,
    "sedumi/hamming_8_3_4.mat.gz": -25.6,
    "sedumi/toruspm3-8-50.mat.gz": -527.80866,
    "sedumi/nb.mat.gz": -0.0507031,
    "sedumi/quantum.mat": -0.753953,
    "cbf/moi-example_A.cbf": 0.7057105,
    "cbf/moi-example_B.cbf": 5,
    "cbf/scipsdp-example_cbf_primal.cbf": 0.75,
    "cbf/scipsdp-example_small_cbf.cbf": -8.77734,
    "cbf/scipsdp-nolincons_primal.cbf": -1,
  };
  for (const [path, optimum] of Object.entries(optima)) {
    const { status, objective } = solve(fileAt(path), { optimize: true });
    assert.equal(status, "optimal", path);
    assertNear(objective!, optimum, 3e-6 * (Math.abs(optimum) || 1), path);
  }
  assertNear(solve(fileAt("sedumi/minphase.mat.gz"), { optimize: true }).objective!, 5.98, 0.005);
  assert.equal(solve(fileAt("cbf/moi-example_C.cbf"), { optimize: true }).status, "unbounded");
  assertRefused(() => fileAt("cbf/moi-example_D.cbf"), /:\d+: power cones/);
  assertRefused(() => fileAt("cbf/moi-corrupt_line_A.cbf"), /:1: "this is a corrupted line"/);
});
