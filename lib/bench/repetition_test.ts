import { assert } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { whatIsLost } from "./another_run.ts";
import type { Manifest } from "./manifest.ts";
import { changedSoftware, repetitionOf } from "./repetition.ts";
import type { ResultRow } from "./rows.ts";

type Row = Partial<ResultRow>;

const { manifest, results: [usual] } = runOf([{}]);

function compared(then: Row, now: Row, threshold = 0): string {
  const { differences, cut } = repetitionOf(
    [{ ...usual, ...then }],
    [{ ...usual, ...now }],
    threshold,
  );
  return [...differences, ...cut].map(({ what }) => what).sort().join();
}

Deno.test("a change is a difference in either direction, and the clock decides nothing", () => {
  const violated: Row = { bound_check: "violated" }, CUT = "cut by the clock";
  const cases: [Row, Row, string][] = [
    [{}, {}, ""],
    [violated, violated, ""],
    [violated, { bound_check: "holds" }, "audit"],
    [{ bound_check: "holds" }, {}, "audit"],
    [{}, { iterations: 29, oracle_calls: 2 }, "iterations,oracle calls"],
    [{}, { iterations: undefined }, "iterations"],
    [{}, { status: "iteration-limit", iterations: 100 }, "status"],
    [{}, { instance_hash: "other", status: "time-limit" }, "instance"],
    [{}, { method: "n" }, "missing row,new row"],
    [{}, { status: "time-limit", iterations: 3 }, CUT],
    [{}, { note: "cut short by the clock", iterations: 3 }, CUT],
    [{ status: "time-limit" }, { status: "time-limit", iterations: 3 }, CUT],
    [violated, { status: "time-limit", bound_check: "holds", iterations: 3 }, CUT],
    [violated, { status: "time-limit", bound_check: "holds", iterations: 31 }, "audit"],
    [{ status: "time-limit" }, { status: "error", iterations: 0 }, "status"],
    [{ status: "time-limit" }, { status: "error", iterations: 40 }, CUT],
  ];
  for (const [one, other, expected] of cases) {
    assert.deepEqual([compared(one, other), compared(other, one)], [expected, expected]);
  }
});

Deno.test("a threshold lets a count move both ways, and excuses no status", () => {
  assert.deepEqual(
    [26, 27, 33, 34].map((iterations) => compared({}, { iterations }, 0.1)),
    ["iterations", "", "", "iterations"],
  );
  assert.equal(compared({}, { status: "infeasible" }, 0.9), "status");
});

Deno.test("the versions that differ are named", () => {
  const using = (numpy: string, csdp: string): Manifest => ({
    ...manifest,
    peers: { csdp: { version: csdp } },
    methods: [{ ...manifest.methods[0], versions: { python: "3.12", numpy } }],
  });
  assert.deepEqual(changedSoftware(using("2.1", "6.2"), { ...using("2.2", "6.1"), deno: "3" }), [
    ["Deno", manifest.deno, "3"],
    ["csdp", "6.2", "6.1"],
    ["numpy of m", "2.1", "2.2"],
  ]);
});

Deno.test("an edited suite is a repeat, and other suites, tasks, data, shards or methods are not", () => {
  const of = (...rows: Row[]): Manifest => runOf(rows).manifest;
  const files = (...hashes: string[]): Manifest => ({
    ...manifest,
    instances: hashes.map((hash, k) => (
      { ...manifest.instances[0], instance: `p${k}`, parameters: { file: `p${k}` }, hash }
    )),
  });
  const shard = (index: number): Manifest => (
    { ...manifest, shard: { index, count: 2, plan: "", command: "" } }
  );
  const optimizing: Manifest = {
    ...manifest,
    suites: [{ ...manifest.suites[0], task: "optimize" }],
  };
  const flagged = (request: object) =>
    ({ ...manifest, inputs: { request: { suites: [], ...request } } }) as never;
  const cases: [Manifest, Manifest, string?][] = [
    [of({}, { method: "n" }), flagged({})],
    [of({}, { method: "n" }), flagged({ methods: ["m"] }), "more methods"],
    [manifest, flagged({ tolerances: [1e-2, 1e-6] })],
    [manifest, flagged({ tolerances: [1e-2] }), "other tolerances"],
    [manifest, manifest],
    [of({}, { method: "n", instance: "q" }), of({}, { suite: "more" })],
    [files("a"), files("a", "b")],
    [shard(1), shard(1)],
    [manifest, of({ suite: "other" }), "another suite"],
    [manifest, optimizing, "another task"],
    [files("a"), files("b"), "other data"],
    [files("a", "b"), files("a"), "other data"],
    [shard(1), shard(2), "other shards"],
    [manifest, of({ instance: "q" }), "other instances"],
    [manifest, of({ method: "n" }), "other methods"],
  ];
  for (const [old, now, lost] of cases) assert.equal(whatIsLost(old, now), lost);
});
