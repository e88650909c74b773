// A paper's experiments on an optimiser, from an empty folder to a referee's repetition.
import { cpSync } from "node:fs";
import { assert } from "../../testing/assert.ts";
import { inBrowser, NEEDS_BROWSER } from "../../testing/browser.ts";
import { Scratch } from "../../testing/cli.ts";
import { NEEDS_NUMPY, needsPrograms, ROOT, slow } from "../../testing/needs.ts";

const NEEDS_ALL = {
  ...NEEDS_BROWSER,
  ignore: [NEEDS_BROWSER, NEEDS_NUMPY, needsPrograms("pdflatex", "pdftotext")].some(({ ignore }) =>
    ignore
  ),
};

const BOLD = `const bold = { ...python, name: "bold", latex: "\\\\textsc{Bold}",
  guarantee: () => ({ theorem: "Conjecture", of: "distance", bound: ({ t, f0 }) => f0 * 0.5 ** t }) };`;

function filesUnder(folder: string): string[] {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(`${folder}/${name}`) : `${folder}/${name}`
  );
}

Deno.test(
  "a Python optimiser goes from init to curves, tables, a caught rate, a gate, a site and a rerun",
  slow(NEEDS_ALL),
  async () => {
    using author = new Scratch();
    const run = async (code: number, ...words: [string, ...string[]]) => {
      const ended = await author.run(...words);
      assert.equal(ended.code, code, ended.stderr);
      return ended;
    };
    await run(0, "init", "--python", "--optimize");
    await run(
      0,
      "solve",
      "problems/theta-cycle.dat-s",
      "--optimize",
      "--out",
      "problems/theta-cycle.sol",
    );
    const suite = author.read("suite.ts").replace("// guarantee", "guarantee");
    author.write("suite.ts", suite);

    await run(0, "regress", "suite.ts", "--update");
    await run(0, "regress", "suite.ts");
    const program = author.read("method.py");
    author.write("method.py", program.replace("penalty = (", "penalty = 9 * ("));
    assert.match((await run(1, "regress", "suite.ts")).stdout, /my-python/);
    author.write("method.py", program);

    author.write(
      "suite.ts",
      suite.replace("python, ", "python, bold, ").replace("export default", `${BOLD}\n$&`),
    );
    const { stdout, stderr } = await run(1, "bench", author.path("suite.ts"), "--out", "runs/main");
    assert.match(stderr, /violation: theta-cycle, bold, Conjecture, iteration \d+ .*: distance = /);
    assert.match(stdout, /Conjecture +bold +distance +1 +\d+ +[1-9]\d* +0\.5 +0\.[6-9]/);
    assert.match(stdout, /my-python +DIMACS error +3 +\d+ +0 +0\.95 +0\.[6-9]/);
    assert.match(
      stdout,
      /Warning: The guarantee of bold checked nothing on theta-paley and theta-petersen: .* needs a solution/,
    );
    assert.match(stdout, /settings of my-method, tuned on these instances/);

    await run(0, "figures", "runs/main");
    const textOf = (name: string) => author.shell("pdftotext", `figures/${name}.pdf`, "-");
    for (const error of ["dimacs-error", "primal-error", "dual-error", "gap"]) {
      for (const place of ["iterations-theta-paley", "calls-theta-petersen", "time-theta-cycle"]) {
        assert.match(textOf(`${error}-against-${place}`), /admm[^]*my-python/);
      }
    }
    assert.match(textOf("distance-to-the-solution-against-iterations-theta-cycle"), /, bound/);
    const scaleOf = (name: string) =>
      JSON.parse(author.read(`figures/${name}-against-iterations-theta-cycle.vl.json`)).layer[0]
        .encoding.x.scale.type;
    assert.deepEqual(["dimacs-error", "gap"].map(scaleOf), ["linear", "log"]);
    author.shell(
      "sh",
      "-c",
      "cd figures && pdflatex -halt-on-error -interaction=nonstopmode all.tex",
    );
    assert.match(textOf("all"), /Conjecture[^]*fitted rate/);

    await run(0, "site", "runs");
    assert.match(author.read("site/index.html"), /violated in 1 run[^]*my-python solved 3 of 3/);
    assert.match(author.read("site/main/index.html"), /python 3\.[\d.]+, numpy \d/);
    for (const path of filesUnder(author.path("site"))) {
      const text = Deno.readTextFileSync(path);
      assert.ok(
        [author.folder, encodeURI(author.folder), ROOT].every((own) => !text.includes(own)),
        path,
      );
    }
    await inBrowser(async (open) => {
      const page = await open(author.path("site/main/index.html")),
        figure = page.locator("#convergence-1");
      await figure.locator("text", { hasText: "distance to the solution" }).waitFor();
      await figure.getByLabel("time").check();
      await figure.locator("text", { hasText: "seconds" }).waitFor();
      await figure.locator("select").selectOption({ index: 1 });
      await figure.locator("text", { hasText: "DIMACS error" }).waitFor();
      assert.ok(await figure.getByLabel("distance").isDisabled());
      const lines = () => figure.locator(".legend button:visible").count(), before = await lines();
      await figure.getByLabel("all", { exact: true }).check();
      assert.equal(await lines(), before + 1);
    });

    using referee = new Scratch();
    cpSync(author.path("site"), referee.path("copy"), { recursive: true });
    for (const name of ["problems", "method.py", "method.ts", "suite.ts"]) {
      Deno.removeSync(
        author.path(name),
        { recursive: true },
      );
    }
    const repeated = await referee.run("rerun", "copy");
    assert.equal(repeated.code, 0, repeated.stdout + repeated.stderr);
    for (const table of ["results.csv", "traces.csv"]) {
      assert.equal(referee.read(`reruns/main/${table}`), referee.read(`copy/main/${table}`));
    }
  },
);
