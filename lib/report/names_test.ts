import { assert } from "../../testing/assert.ts";
import { runOf } from "../../testing/runs.ts";
import { accuracySeries, twinCosts } from "../analysis/accuracy.ts";
import { testSetsOf } from "../analysis/ranking.ts";
import { studyOf, withMethods } from "../analysis/study.ts";
import { everyMethod, looksOf } from "./charts/looks.ts";
import { profileCharts } from "./charts/profile_charts.ts";
import { rankingFiles } from "./exports.ts";
import { displayed } from "./names.ts";
import { MOST_TOLD_APART, printLooks } from "./print/print_looks.ts";
import { printed } from "./print/print_spec.ts";

const rowsOf = (methods: string[]) =>
  methods.flatMap((method, k) =>
    ["p", "q"].map((instance, i) => ({ method, instance, oracle_calls: 1 + k + i }))
  );

Deno.test("Markdown has a method's label, and LaTeX its LaTeX name, in cells and in captions", () => {
  const run = runOf(rowsOf(["mean", "b"]), {
    mean: { label: "A_1", latex: "$A_1$" },
    b: { latex: "$\\beta$" },
  });
  const timings = run.timings.map((row) => ({ ...row, own_clock: row.method === "mean" }));
  const [[, markdown], [, latex]] = rankingFiles(studyOf([{ ...run, timings }]));
  assert.match(markdown, /\n\| A\\_1 \|.*\n\| β \|/);
  assert.match(latex, /times of \$A_1\$ are[^]* mean calls [^]*\n\$A_1\$ & .*\n\$\\beta\$ & /);
});

Deno.test("methods with one display name are told apart, also from a plain name and across runs", () => {
  const run = runOf(rowsOf(["a", "b", "c", "d"]), {
    a: { label: "X" },
    b: { latex: "\\textbf{X}" },
    c: { label: "d" },
  });
  assert.deepEqual([...displayed(studyOf([run])).methods.keys()], ["X (a)", "X (b)", "d (c)", "d"]);
  const one = runOf(rowsOf(["a"]), { a: { label: "X" } });
  const overlay = studyOf(["old", "new"].map((label) => ({ ...one, label })));
  assert.deepEqual([...displayed(overlay).methods.keys()], ["X (old)", "X (new)"]);
});

Deno.test("a method keeps its twin under a display name", () => {
  const rows = ["m", "m-plain"].flatMap((method) =>
    [1e-1, 1e-2, 1e-3].map((tolerance) => ({ method, tolerance }))
  );
  const study = displayed(studyOf([runOf(rows, { m: { label: "My method" } })]));
  assert.deepEqual(
    twinCosts(accuracySeries(study)[0]).flat().map(({ method }) => method),
    ["My method", "m-plain"],
  );
});

Deno.test("print has the page's colours, whichever methods it shows, and sets LaTeX in the legend", async () => {
  const study = studyOf([runOf(rowsOf(["admm", "first", "second"]), {
    second: { latex: "$\\rho^{-2}$" },
  })]);
  const whole = displayed(study, "latex"), looks = printLooks(whole);
  const [testSet] = testSetsOf(withMethods(whole, { shown: ["second"], picked: [] }));
  const { svg, spec } = await printed(profileCharts(testSet, looks)[0], looks);
  assert.deepEqual(
    [...new Set(svg.match(/(?<=stroke=")#\w+/g))],
    [looksOf(everyMethod(study)).get("second")!.colour],
  );
  assert.match(svg, /italic"[^>]*>ρ<\/tspan><tspan [^>]*dy="-[\d.]+">−2</);
  assert.doesNotMatch(svg + JSON.stringify(spec), /\\rho/);
});

Deno.test("in grey, lines differ in their dashes, and get marks where those run out", async () => {
  const drawn = async (count: number) => {
    const study = studyOf([runOf(rowsOf(Array.from({ length: count }, (_, k) => `m${k}`)))]);
    const looks = printLooks(study);
    const { svg } = await printed(profileCharts(testSetsOf(study)[0], looks)[0], looks);
    return { looks, svg };
  };
  const marks = /<path transform="translate[^>]* fill="#/;
  const few = await drawn(8), many = await drawn(MOST_TOLD_APART);
  assert.equal(new Set(few.looks.values().map(({ dash }) => `${dash}`)).size, 8);
  assert.doesNotMatch(few.svg, marks);
  assert.equal(new Set(many.looks.values().map(({ dash, shape }) => dash + shape)).size, 56);
  assert.match(many.svg, marks);
});
