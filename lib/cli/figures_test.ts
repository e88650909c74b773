import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms, ROOT, slow } from "../../testing/needs.ts";
import { runOf } from "../../testing/runs.ts";
import { filesOfRun } from "../bench/store/run_folder.ts";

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

Deno.test(
  "flags name any method without a new run, and a name that cannot be set is refused",
  slow(),
  async () => {
    using scratch = new Scratch();
    const grid = (rho: number) => ({ grid: { name: "g", parameters: { rho } } });
    const run = runOf(
      ["admm", "g-1", "g-2", "mine"].flatMap((method, k) =>
        ["p", "q"].map((instance) => ({ method, instance, oracle_calls: 5 + k }))
      ),
      { "g-1": grid(1), "g-2": grid(2), mine: { label: "Mine", latex: "\\ouralg" } },
    );
    for (const [name, text] of filesOfRun(run, "")) scratch.write(`run/${name}`, text);
    Deno.removeSync(scratch.path("run", "index.html"));
    const flags = ["--label", "admm=ADMM, a=b", "--latex", "g=$\\rho={rho}$"];
    const { stderr } = await scratch.run("figures", "run", "--methods", "admm,g,mine", ...flags);
    assert.match(stderr, /^warning: mine: cannot set .*\\ouralg is not a command[^\n]*\n$/);
    assert.match(
      scratch.read("figures/table-ranking-made-up-2-instances.tex"),
      /\nADMM, a=b & [^]*\n\$\\rho=1\$ & [^]*\nMine & /,
    );
    await scratch.run("report", "run", ...flags);
    assert.match(scratch.read("run/index.html"), /class="t">ρ = 2</);
    for (
      const [flag, value, message] of [
        ["--latex", "admm=a_b", /--latex for admm: .*_ must stand between \$ signs/],
        ["--label", "admn=A", /unknown method "admn"/],
        ["--label", "admm", /must be METHOD=TEXT/],
      ] as const
    ) {
      const refused = await scratch.run("figures", "run", flag, value);
      assert.equal(refused.code, 2);
      assert.match(refused.stderr, message);
    }
  },
);

Deno.test(
  "every table and figure compiles within the page, with its fonts embedded, whatever the names",
  slow(needsPrograms("pdflatex", "pdffonts", "pdftotext")),
  async () => {
    using scratch = new Scratch();
    const methods = ["[a]_$%&#{}\\input{x}^~--", "μ±∞ é 方法", "*star"];
    const named = {
      "*star": { latex: "[\\textsc{Fast}] $\\mathcal{A}^*\\hat x_k \\in \\mathbb{R}$ \\texttt{é}" },
    };
    const run = runOf(
      methods.flatMap((method) =>
        Array.from(
          { length: 20 },
          (_, i) => ({ method, instance: `p${i}`, note: "a long note ".repeat(9) }),
        )
      ),
      named,
    );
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
