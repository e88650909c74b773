// The expected numbers here were worked out by hand from the definitions.
import { assert, assertNear } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { declinesMatrices } from "../methods/method.ts";
import { whyTooLarge } from "../methods/predicted_cost.ts";
import { prepare } from "../oracles/prepared.ts";
import { csdp } from "../peers/csdp.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { findingsOf } from "../report/findings.ts";
import { whyNotApplicable } from "../solve/refusal.ts";
import { CALLS } from "./costs.ts";
import { dataProfiles, performanceProfiles, type Profile } from "./profiles.ts";
import { contestsOf, rank, testSetsOf } from "./ranking.ts";
import { fitPowerLaw, student95 } from "./statistics.ts";
import { studyOf } from "./study.ts";

const costs = { a: [10, 40, 90], b: [20, 10, "iteration-limit"], liar: [0, 5, "wrong"] } as const;
const rows = Object.entries(costs).flatMap(([method, own]) =>
  own.map((cost, i) => ({
    method,
    instance: `p${i}`,
    ...typeof cost === "number" ? { oracle_calls: cost } : { status: cost },
  }))
);
const testSetOf = (given: typeof rows) => testSetsOf(studyOf([runOf(given)]))[0];
const steps = (profiles: Profile[]) =>
  profiles.map((profile) =>
    profile.steps.map(({ at, share }) => `${at}:${Math.round(3 * share)}`).join(" ")
  );

Deno.test("means are shifted and geometric, a failure costs ten times the dearest solve, and a liar comes last", () => {
  const [a, b, liar] = rank(testSetOf(rows));
  assert.deepEqual(
    [a, b, liar].map(({ method, solved, wrong }) => `${method.name} ${solved} ${wrong}`),
    ["a 3 0", "b 2 0", "liar 2 1"],
  );
  assertNear(a.calls!, Math.cbrt(20 * 50 * 100) - 10, 1e-10);
  assertNear(b.calls!, Math.cbrt(30 * 20 * 910) - 10, 1e-10);
  assertNear(a.time!, (Math.cbrt(20 * 50 * 100) - 10) / 1000, 1e-12);
});

Deno.test("performance and data profiles step where they should", () => {
  const testSet = testSetOf(rows.filter(({ method }) => method !== "liar"));
  assert.deepEqual(steps(performanceProfiles({ ...testSet, cost: CALLS })), ["1:2 4:3", "1:1 2:2"]);
  assert.deepEqual(steps(dataProfiles({ ...testSet, cost: CALLS })), [
    "10:1 40:2 90:3",
    "10:1 20:2",
  ]);
});

Deno.test("a peer is compared by time and never by calls, and only where it applies", () => {
  const peer = [0, 1, 2].map((i) => ({
    method: "csdp",
    instance: `p${i}`,
    status: i === 2 ? "not-applicable" as const : "feasible" as const,
  }));
  const [both, alone] = testSetsOf(studyOf([runOf([...rows.slice(0, 3), ...peer])]));
  assert.deepEqual([both.instances.length, alone.instances.length, alone.methods.length], [
    2,
    1,
    1,
  ]);
  assert.deepEqual(
    contestsOf(both).map((contest) => dataProfiles(contest).map(({ method }) => method).join()),
    ["a", "a,csdp"],
  );
  assert.equal(rank(both).find(({ method }) => method.name === "csdp")!.calls, undefined);
});

Deno.test("an exponent's interval is Student's", () => {
  [[1, 12.7062], [2, 4.3027], [5, 2.5706], [18, 2.1009], [120, 1.9799]].forEach(([freedom, t]) =>
    assertNear(student95(freedom), t, 1e-4)
  );
  // The line through (0, 0), (1, 2) and (2, 2) has slope 1, and residuals −1/3, 2/3 and −1/3.
  const { exponent, margin, factor } = fitPowerLaw(
    [[0, 0], [1, 2], [2, 2]].map(([x, y]) => ({ x: Math.exp(x), y: Math.exp(y) })),
  );
  assertNear(exponent, 1, 1e-12);
  assertNear(factor, Math.exp(1 / 3), 1e-12);
  assertNear(margin, 12.7062 * Math.sqrt(1 / 3), 1e-4);
});

Deno.test("methods without calls follow the first-order ones, in order of time", () => {
  const run = runOf(
    [["a", 7], ["b", 8], ["c", 9], ["csdp", 5], ["sdpa", 1]].map(([method, calls]) => ({
      method: `${method}`,
      oracle_calls: +calls,
    })),
  );
  const methods = run.manifest.methods.map((method) =>
    method.name === "sdpa" ? { ...method, origin: "peer" } : method
  );
  const [testSet] = testSetsOf(studyOf([{ ...run, manifest: { ...run.manifest, methods } }]));
  assert.equal(rank(testSet).map(({ method }) => method.name).join(), "a,b,c,sdpa,csdp");
});

Deno.test("a mean's shift and its rule for failures can be set", () => {
  const run = runOf([{ instance: "a", oracle_calls: 1000 }, {
    instance: "b",
    oracle_calls: 3000,
    status: "error",
  }]);
  const suites = run.manifest.suites.map((suite) => ({ ...suite, timeLimit: 17 }));
  const means = (["penalty", "limit", "own"] as const).map((failures) => {
    const manifest = { ...run.manifest, suites, means: { shift: 1, failures } };
    return rank(testSetsOf(studyOf([{ ...run, manifest }]))[0])[0].time!;
  });
  [11, 18, 4].forEach((shifted, i) => assertNear(means[i], Math.sqrt(2 * shifted) - 1, 1e-12));
});

Deno.test("no finding rests on the one failure of a peer with a BLAS", () => {
  const findingWith = (failed: string[], failedByAuthor?: string) => {
    const run = runOf(
      ["a", "b", "c"].flatMap((instance) => [
        {
          instance,
          method: "ours",
          oracle_calls: 20,
          status: instance === failedByAuthor ? "iteration-limit" as const : "feasible" as const,
        },
        {
          instance,
          method: "csdp",
          oracle_calls: 10,
          status: failed.includes(instance) ? "iteration-limit" as const : "feasible" as const,
        },
      ]),
      failedByAuthor ? { ours: { origin: "user" } } : {},
    );
    const study = studyOf([{
      ...run,
      manifest: { ...run.manifest, peers: { csdp: { version: "6", blas: { library: "any" } } } },
    }]);
    return findingsOf(study, testSetsOf(study))[1].text;
  };
  assert.match(
    findingWith(["b"]),
    /^This leaves out b, the one failure of csdp.* csdp took the least time/,
  );
  assert.match(findingWith(["a", "b"]), /^Only ours solved all/);
  assert.match(findingWith(["b"], "b"), /^ours solved 2 of 3/);
});

Deno.test("a problem that is too large for a method counts against it, and one of another kind does not", () => {
  const refusal = (
    instance: string,
    note?: string,
  ) => [{ instance, method: "a" }, {
    instance,
    method: "b",
    status: "not-applicable" as const,
    note,
  }];
  const huge = { variables: 1, blocks: [new BlockBuilder("matrix", 9000).build()] };
  const study = studyOf([runOf([
    ...refusal("memory", whyTooLarge("its blocks", { bytes: 5e9 })),
    ...refusal("rows", whyNotApplicable(csdp, prepare(huge), {})?.reason),
    ...refusal("kind", declinesMatrices(huge)),
  ])]);
  assert.deepEqual(
    testSetsOf(study).map((testSet) =>
      rank(testSet).map(({ solved, rows }) => `${solved}/${rows.length}`)
    ),
    [["2/2", "0/2"], ["1/1"]],
  );
});
