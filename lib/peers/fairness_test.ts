// A peer is run as its author would run it.
import { assert, assertNear } from "../../testing/assert.ts";
import { measured, resultsOf } from "../../testing/measured.ts";
import { dataPath, NEEDS_DATA, needsPrograms } from "../../testing/needs.ts";
import { familyOf, HYPERBOLA, minimizing, systemOf } from "../../testing/problems.ts";
import { readBytes } from "../bench/store/read_file.ts";
import { readProblem } from "../formats/read_problem.ts";
import { generate, type Problem, solve, stack } from "../mod.ts";
import { withLevel, withoutLevel } from "../problem/level_constraint.ts";
import { dimacsErrors } from "../verify/dimacs.ts";
import { findProgram } from "./find_program.ts";
import { NativeProgram } from "./native_program.ts";
import type { Answer } from "./peer.ts";
import { WorkFolder } from "./process.ts";
import { PEERS } from "./registry.ts";
import { readSolution } from "./solution_file.ts";
import { beyondStartUp } from "./start_up.ts";
import { Trials } from "./trials.ts";

const PROGRAMS: Record<string, string[]> = {
  csdp: ["csdp"],
  sdpa: ["sdpa"],
  dsdp: ["dsdp5"],
  highs: [],
  scs: [],
};
const withData = (...programs: string[]) => ({
  ignore: NEEDS_DATA.ignore || needsPrograms(...programs).ignore,
});

async function loaded(name: string) {
  const peer = PEERS.find((each) => each.name === name)!;
  await peer.load();
  return peer;
}

function maximizing(problem: Problem, ...costs: number[]): Problem {
  return {
    ...problem,
    objective: { sense: "maximize", coefficients: Float64Array.from(costs), constant: 10 },
  };
}

/** x + y = 3, 1 ≤ x − y ≤ 2, 0 ≤ 2x ≤ 9 and y ≥ 0.75. */
const RANGED = systemOf([[1, 1], [-1, 1], [1, -1], [-2, 0], [2, 0], [0, -1]], [
  3,
  -1,
  2,
  0,
  9,
  -0.75,
], 1);

for (const [name, programs] of Object.entries(PROGRAMS)) {
  Deno.test(
    `${name} optimises with equalities, a maximum and a constant, once for each accuracy`,
    needsPrograms(...programs),
    async () => {
      const problem = maximizing(programs.length > 0 ? stack([HYPERBOLA, RANGED]) : RANGED, 3, 1);
      const instances = [{ family: familyOf({ problem, optimum: 17.5 }) }];
      const { results, timings } = measured({
        task: "optimize",
        instances,
        tolerance: [1e-1, 1e-6],
      }, [await loaded(name)]);
      assert.deepEqual(results.map((row) => row.status), ["optimal", "optimal"]);
      for (const value of [results[1].objective_value!, results[1].dual_value!]) {
        assertNear(value, 17.5, 1e-4);
      }
      if (name !== "highs") {
        assert.ok(results[0].iterations! < results[1].iterations!);
      }
      assert.equal(timings[1].process_seconds !== undefined, programs.length > 0);
    },
  );

  if (programs.length === 0) continue;
  Deno.test(
    `${name} reports its BLAS, and reaches a level in no more steps than the optimum`,
    needsPrograms(...programs),
    async () => {
      const peer = await loaded(name),
        { problem, optimum } = generate("theta", { form: "objective", graph: "paley", size: 13 });
      assert.doesNotMatch((await peer.load()).blas!.library, /[\\/]/);
      const level = solve(withLevel(problem, 1.01 * optimum!), { method: peer });
      const [whole] = resultsOf({
        task: "optimize",
        instances: [{ family: familyOf({ problem }) }],
      }, [peer]);
      assert.ok(level.status === "feasible" && level.iterations! < whole.iterations!);
    },
  );
}

Deno.test(
  "the DIMACS errors are those that CSDP prints for its own answers",
  withData("csdp"),
  () => {
    for (
      const name of ["theta1", "control1", "truss4", "hinf1", "hinf7", "qap5", "gpp100", "mcp124-1"]
    ) {
      using workFolder = new WorkFolder();
      const path = dataPath("sdplib", `${name}.dat-s`), { problem } = readProblem(readBytes(path));
      const { output } = workFolder.run(findProgram("csdp")!, [path, "answer"], 60);
      const { x, ...matrices } = readSolution(workFolder.lines("answer"), problem);
      const { errors } = dimacsErrors(problem, { x: x!, ...matrices });
      /DIMACS error measures: (.*)/.exec(output)![1].trim().split(" ").map(Number).forEach(
        (printed, i) => {
          // It prints three digits, of sums in plain doubles.
          assert.ok(
            Math.abs(errors[i]! - printed) <= 0.01 * Math.abs(printed) + 1e-10,
            `${name} ${i + 1}: ${errors[i]}, ${printed}`,
          );
        },
      );
    }
  },
);

Deno.test(
  "DSDP finds a point of hinf14, HiGHS certifies klein1, and SCS stops when its point verifies",
  withData("dsdp5"),
  async () => {
    const problemOf = (...path: string[]) => readProblem(readBytes(dataPath(...path))).problem;
    const rowOf = async (name: string, problem: Problem, maxIterations?: number) =>
      resultsOf({ instances: [{ family: familyOf({ problem }) }], maxIterations }, [
        await loaded(name),
      ])[0];
    assert.equal(
      (await rowOf("dsdp", withLevel(problemOf("sdplib", "hinf14.dat-s"), 13.13))).status,
      "feasible",
    );
    assert.equal(
      (await rowOf("highs", problemOf("netlib-infeasible", "klein1.mps"))).status,
      "infeasible",
    );
    const scagr7 = withLevel(problemOf("netlib", "scagr7.mps"), -2_308_076);
    const [free, cut] = [await rowOf("scs", scagr7), await rowOf("scs", scagr7, 40)];
    assert.ok(free.status === "feasible" && free.iterations! <= 2000);
    assert.deepEqual([cut.status, cut.iterations], ["iteration-limit", 40]);
  },
);

Deno.test("HiGHS gets bounds as bounds and two-sided rows as ranges, and proves both other verdicts", async () => {
  const { ranges, bounds } = new NativeProgram(RANGED);
  assert.deepEqual([...ranges, ...bounds].map(({ lower, upper }) => [lower + 0, upper]), [
    [3, 3],
    [-2, -1],
    [0, 4.5],
    [0.75, Infinity],
  ]);
  const highs = await loaded("highs");
  for (
    const [problem, status] of [
      [systemOf([[1, 0], [-1, 0]], [1, -2]), "infeasible"],
      [systemOf([[1, 1], [-1, -1]], [1, -2]), "infeasible"],
      [systemOf([[1, -1], [0, 1]], [1, 5]), "unbounded"],
    ] as const
  ) {
    const instances = [{ family: familyOf({ problem: minimizing(problem, 1, 1) }) }];
    assert.equal(resultsOf({ task: "optimize", instances }, [highs])[0].status, status);
  }
});

const atLeastOne = { problem: systemOf([[-1]], [-1]), tolerance: 1e-6, timeLimit: Infinity };

Deno.test("the search finds the first iterate that verifies, and stops where the solver does", () => {
  const feasibleFrom = (first: number, last = Infinity) => (cap: number): Answer => {
    const iterations = Math.min(cap, last);
    return {
      status: "iteration-limit",
      x: [Number(iterations >= first)],
      iterations,
      seconds: iterations,
    };
  };
  const earliest = (attempt: (cap: number) => Answer) =>
    new Trials(atLeastOne, "feasibility").earliest(attempt, 8, 100);
  for (const first of [1, 7, 8, 9, 23]) {
    assert.partialDeepStrictEqual(earliest(feasibleFrom(first, 30)), {
      status: "feasible",
      seconds: first,
    });
  }
  assert.equal(earliest(feasibleFrom(50, 30)).iterations, 30);
  assert.partialDeepStrictEqual(earliest(feasibleFrom(500)), {
    status: "iteration-limit",
    iterations: 100,
  });
});

Deno.test("of two ways to a level the faster is billed, and the clock has no say in the counts", () => {
  const problem = withLevel(minimizing(atLeastOne.problem, 1), 2);
  assert.equal(withoutLevel(problem)!.blocks.length, 1);
  assert.equal(
    withoutLevel(minimizing(stack([atLeastOne.problem, atLeastOne.problem]), 1)),
    undefined,
  );
  for (const seconds of [1, 9]) {
    const answer = new Trials({ ...atLeastOne, problem }, "feasibility").posed(({ objective }) =>
      objective
        ? { status: "feasible", x: [1], iterations: 3, seconds }
        : { status: "feasible", x: [2], iterations: 4, seconds: 5 }
    );
    assert.partialDeepStrictEqual(answer, { x: [1], iterations: 3, seconds: Math.min(seconds, 5) });
  }
});

Deno.test("tries end when their common budget does, with the nearest miss", () => {
  const trials = new Trials({ ...atLeastOne, timeLimit: 0.05 }, "feasibility");
  let count = 0;
  const answer = trials.first([0.5, 0.9, ...new Array(1000).fill(0)], (entry) => {
    if (count++ >= 2) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * trials.allowance());
    }
    return { status: "iteration-limit", x: [entry], seconds: 0 };
  });
  assert.ok(count < 10);
  assert.deepEqual(answer.x, [0.9]);
});

Deno.test("a time within the spread of a program's start-up is billed as that spread", () => {
  const idle = [10, 11, 12, 13, 40];
  assert.deepEqual(beyondStartUp([30, 31, 90], idle), { seconds: 19, resolution: 2 });
  assert.deepEqual(beyondStartUp([11], idle), { seconds: 2, resolution: 2 });
});

Deno.test(
  "on badly scaled data SDPA and DSDP get room to look, and a run that gives up is no claim",
  needsPrograms("sdpa", "dsdp5"),
  async () => {
    const statusOf = async (name: string, plant: string, problem: string) =>
      resultsOf({ instances: [{ family: "control", plant, problem }] }, [await loaded(name)])[0]
        .status;
    for (const name of ["sdpa", "dsdp"]) {
      assert.equal(await statusOf(name, "modal12", "lqr"), "feasible", name);
      assert.notEqual(await statusOf(name, "butter4", "hinfsq"), "wrong", name);
    }
  },
);
