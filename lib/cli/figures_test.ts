import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms, ROOT, slow } from "../../testing/needs.ts";
import { runOf } from "../../testing/runs.ts";
import { filesOfRun } from "../bench/store/run_folder.ts";
import { printLooks } from "../report/print/print_looks.ts";

const textsOf = (svg: string) =>
  Array.from(svg.matchAll(/<text[^>]*>([^<]+)</g), ([, text]) => text);
const namesIn = (folder: string) => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort();

Deno.test(
  "a chosen instance is drawn against calls and time, with every line in the legend and no title",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write(
      "s.ts",
      `export default { name: "s", instances: [{ family: "lmi", seed: [1, 2] }], methods: ["nesterov", "level-smooth", "polyak", "rescaled"] };`,
    );
    await scratch.run("bench", "s.ts", "--out", "run");
    const words = ["run", "--instance", "*seed2", "--methods", "n*,l*,rescaled"];
    assert.equal((await scratch.run("figures", ...words)).code, 0);
    assert.deepEqual(
      namesIn(scratch.path("figures")).filter((name) => name.endsWith(".pdf")),
      ["calls", "iterations", "time"].map((measure) =>
        `violation-against-${measure}-lmi-seed2.pdf`
      ),
    );
    const wordsIn = (measure: string) =>
      textsOf(scratch.read(`figures/violation-against-${measure}-lmi-seed2.svg`)).filter((text) =>
        /^[a-z]/i.test(text)
      );
    assert.deepEqual(wordsIn("iterations"), [
      "iteration",
      "violation",
      "level-smooth",
      "level-smooth, bound",
      "nesterov",
      "nesterov, bound",
      "a restart",
    ]);
    assert.deepEqual(wordsIn("time"), [
      "seconds",
      "violation",
      "level-smooth",
      "nesterov",
      "rescaled",
      "a restart",
    ]);

    const samples = scratch.read("figures/violation-against-time-lmi-seed2.svg").matchAll(
      /<line [^>]*x2="34"[^>]* stroke="(#\w+)"/g,
    );
    assert.equal(new Set(Array.from(samples, ([, colour]) => colour)).size, 3);

    const { values } =
      JSON.parse(scratch.read("figures/violation-against-calls-lmi-seed2.vl.json")).layer[0].data;
    const row = scratch.rows("run/results.csv").find((row) =>
      row.instance === "lmi-seed2" && row.method === "level-smooth"
    )!;
    assert.equal(
      values.findLast(({ method }: { method: string }) => method === row.method).x,
      +row.oracle_calls,
    );

    const pdf = "figures/violation-against-calls-lmi-seed2.pdf", first = scratch.read(pdf);
    await scratch.run("figures", ...words);
    assert.equal(scratch.read(pdf), first);
    scratch.write(pdf, "%PDF of mine");
    assert.match((await scratch.run("figures", ...words)).stderr, /is not from lmibench/);
    assert.match(
      (await scratch.run("figures", "run", "--instance", "lmi")).stderr,
      /unknown instance "lmi"; choose from lmi-seed1/,
    );
  },
);

Deno.test("any two of 24 lines differ in their dashes, or clearly in their grey", () => {
  const greyOf = (colour: string) =>
    [0.299, 0.587, 0.114].reduce(
      (sum, share, k) => sum + share * parseInt(colour.slice(1 + 2 * k, 3 + 2 * k), 16),
      0,
    );
  const looks = [...printLooks(Array.from({ length: 24 }, (_, k) => `${k}`)).values()];
  looks.forEach((one, k) => {
    for (const other of looks.slice(0, k)) {
      assert.ok(
        `${one.dash}` !== `${other.dash}` ||
          Math.abs(greyOf(one.colour) - greyOf(other.colour)) > 35,
        `${k}`,
      );
    }
  });
});

Deno.test(
  "every table and figure compiles within the page, with its fonts embedded, whatever the names",
  slow(needsPrograms("pdflatex", "pdffonts", "pdftotext")),
  async () => {
    using scratch = new Scratch();
    const methods = ["[a]_$%&#{}\\input{x}^~--", "μ±∞ é 方法", "*star"];
    const run = runOf(methods.flatMap((method) =>
      Array.from(
        { length: 20 },
        (_, i) => ({ method, instance: `p${i}`, note: "a long note ".repeat(9) }),
      )
    ));
    for (const [name, text] of filesOfRun(run, "")) {
      scratch.write(`odd/${name}`, text);
    }
    const runs = {
      odd: "odd",
      netlib: join(ROOT, "reports", "netlib"),
      bounds: join(ROOT, "reports", "bounds"),
    };
    for (const [name, folder] of Object.entries(runs)) {
      assert.equal((await scratch.run("figures", folder, "--out", `${name} out`)).stderr, "");
      const log = scratch.shell(
        "sh",
        "-c",
        `cd '${name} out' && pdflatex -interaction=nonstopmode -halt-on-error all.tex`,
      );
      assert.doesNotMatch(log, /Overfull \\hbox \(\d\d/, name);
      assert.doesNotMatch(
        scratch.shell("pdffonts", `${name} out/all.pdf`),
        / no +(yes|no) +(yes|no) /,
      );
    }
    assert.match(
      scratch.shell("pdftotext", "netlib out/all.pdf", "-"),
      /Time on each problem[^]*afiro/,
    );
    assert.ok(namesIn(scratch.path("bounds out")).includes("table-the-theorems-bounds.tex"));
  },
);
