import { join } from "node:path";
import type { Page } from "playwright-core";
import { assert } from "../../testing/assert.ts";
import { inBrowser, NEEDS_BROWSER } from "../../testing/browser.ts";
import { Scratch } from "../../testing/cli.ts";
import { ROOT, slow } from "../../testing/needs.ts";
import { runOf } from "../../testing/runs.ts";
import { studyOf } from "../analysis/study.ts";
import { readRun } from "../bench/store/run_folder.ts";
import { exportedFiles } from "../report/exports.ts";
import { pageOf } from "./report_page.ts";

const PUBLISHED = [
  "theory",
  "restarts",
  "bounds",
  "sdplib",
  "sdplib-long",
  "netlib",
  "applications",
  "control",
]
  .map((name) => join(ROOT, "reports", name));
const HOSTILE = `</script><img src=x onerror=alert(1)>"'&|\\input{x}_$%[a](b)`;

const SUITE =
  `export default { name: "all", methods: ["nesterov", "level-smooth", "rescaled"], instances: [
  { family: "lmi", mu: [4, 8, 16], seed: [1, 2] }, { family: "lmi", size: [4, 6] }, { family: "lmi", size: 8 }] };`;

/** Every figure has a drawn curve, and the page does not scroll sideways. */
async function checkDrawn(page: Page, scripts: boolean) {
  const figures = await page.locator("figure").all();
  assert.ok(figures.length > 0);
  for (const figure of figures) {
    if (scripts) await figure.and(page.locator("[data-drawn]")).waitFor();
    assert.ok(
      await figure.locator(".plot .mark-line path[d^=M]").count() > 0,
      await figure.getAttribute("id") ?? "",
    );
  }
  if (scripts) assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
}

Deno.test(
  "the page is rebuilt from the stored files alone, and runs can be overlaid",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write("all.ts", SUITE);
    await scratch.run("bench", "all.ts", "--out", "before");
    const page = scratch.read("before/index.html");
    Deno.removeSync(scratch.path("before", "index.html"));
    assert.equal((await scratch.run("report", "before", "--export", "figures")).code, 0);
    assert.equal(scratch.read("before/index.html"), page);
    assert.match(scratch.read("figures/condition-1.svg"), /<svg[^]*level-smooth/);
    assert.match(JSON.parse(scratch.read("figures/size-1.vl.json")).$schema, /vega-lite/);
    assert.match(scratch.read("figures/ranking.tex"), /\nnesterov & 9\/9 & 0 & /);

    await scratch.run("bench", "all.ts", "--methods", "nesterov", "--out", "after");
    await scratch.run("report", "before", "after", "--out", "both");
    assert.match(scratch.read("both/index.html"), /nesterov \(after\)[^]*nesterov \(before\)/);
    assert.equal((await scratch.run("report", "before", "after", "--out", "after")).code, 2);
  },
);

Deno.test(
  "a title and a question are kept with the run, and `report` can change them",
  slow(),
  async () => {
    using scratch = new Scratch();
    scratch.write("all.ts", SUITE);
    await scratch.run(
      "bench",
      "all.ts",
      "--out",
      "run",
      "--title",
      "A <b> run",
      "--question",
      "Who wins?",
    );
    const top = () => scratch.read("run/index.html").split("</header>")[0];
    assert.match(top(), /<h1>A &#60;b&#62; run<[^]*Who wins\?[^]*<figure[^]*Of 9 problems/);
    await scratch.run("report", "run", "--note", "Chosen by lot.");
    assert.match(top(), /<h1>A &#60;b&#62; run<[^]*Chosen by lot/);
    await scratch.run("site", "run");
    assert.match(
      scratch.read("site/index.html"),
      /A &#60;b&#62; run<[^]*Who wins\?[^]*Who solves the most/,
    );
  },
);

Deno.test("names stay text in Markdown, LaTeX and SVG", async () => {
  const files = new Map(
    await exportedFiles(
      studyOf([
        runOf(["p", "q"].map((instance) => ({ instance, method: HOSTILE, suite: HOSTILE }))),
      ]),
    ),
  );
  assert.doesNotMatch(files.get("ranking.md")!.replace(/^.*/, ""), /(?<!\\)[<[]|&\|/);
  assert.ok(
    files.get("ranking.tex")!.includes(
      "\\&\\textbar{}\\textbackslash{}input\\{x\\}\\_\\$\\%{[}a{]}(b)",
    ),
  );
  assert.doesNotMatch(files.get("profiles-1.svg")!, /<img|<\/script/);
});

Deno.test("an empty run, a failed one and one of 10,000 rows give sensible pages", async () => {
  assert.match(await pageOf([runOf([])]), /Nothing ran/);
  const failed = await pageOf([
    runOf(["p", "q"].map((instance) => ({ instance, status: "error", iterations: 0 }))),
  ]);
  assert.match(failed, /No method solved any of them/);
  assert.doesNotMatch(failed.split("<script")[0], /NaN|undefined|<figure/);
  const many = Array.from(
    { length: 10_000 },
    (_, i) => ({ instance: `p${Math.floor(i / 10)}`, method: `m${i % 10}`, oracle_calls: i % 997 }),
  );
  assert.ok((await pageOf([runOf(many)])).length < 5_000_000);
});

Deno.test("the published reports open whole, and each is under 3 MB", () => {
  for (const folder of PUBLISHED) {
    assert.ok(readRun(folder).results.length > 100);
    const files = [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile);
    assert.ok(
      files.reduce((sum, { name }) => sum + Deno.statSync(join(folder, name)).size, 0) < 3_000_000,
      folder,
    );
  }
});

Deno.test(
  "every published chart is drawn, on a phone in the dark and without scripts",
  slow(NEEDS_BROWSER),
  () =>
    inBrowser(async (open) => {
      // The paper's page has the charts of the first three.
      for (const folder of [join(ROOT, "reports", "paper"), ...PUBLISHED.slice(3)]) {
        const file = join(folder, "index.html");
        await checkDrawn(
          await open(file, { viewport: { width: 375, height: 700 }, colorScheme: "dark" }),
          true,
        );
        await checkDrawn(await open(file, { javaScriptEnabled: false }), false);
      }
    }),
);

Deno.test(
  "the controls work, and hostile names stay text",
  slow(NEEDS_BROWSER),
  () =>
    inBrowser(async (open) => {
      using scratch = new Scratch();
      const methods = [HOSTILE, "__proto__", ...Array.from({ length: 13 }, (_, i) => `m${i}`)];
      const run = runOf(methods.flatMap((method, k) =>
        [HOSTILE, "second"].map((instance, i) => ({
          method,
          instance,
          oracle_calls: 5 + k + 90 * i,
          iterations: 9 + 20 * i,
        }))
      ));
      const history = ["one", HOSTILE].flatMap((commit) =>
        run.results.map((row) => ({ ...row, commit, date: "d" }))
      );
      const page = await open(scratch.write("index.html", await pageOf([{ ...run, history }])));
      await checkDrawn(page, true);
      assert.deepEqual([
        await page.locator("img").count(),
        await page.locator("#history figure").count(),
      ], [0, 1]);
      const curves = (id: string) => page.locator(`#${id} .mark-line path`);
      const looks = await curves("profiles-1").evaluateAll((paths) =>
        paths.map((path) =>
          `${path.getAttribute("stroke")} ${path.getAttribute("stroke-dasharray")}`
        )
      );
      assert.equal(new Set(looks).size, 15);

      await page.locator("#profiles-1 .legend button", { hasText: "__proto__" }).click();
      await curves("profiles-2").nth(14).waitFor({ state: "detached" });
      assert.equal(await curves("profiles-2").count(), 14);

      const before = await curves("convergence-1").first().getAttribute("d");
      await page.locator("select").selectOption({ label: "made-up: second" });
      await page.locator(`#convergence-1 path[d="${before}"]`).first().waitFor({
        state: "detached",
      });
      await page.locator("#convergence-1 .mark-symbol path").last().hover({ force: true });
      assert.match(await page.locator("#tip").innerText(), /^method: .*\niteration: 28\n/);

      await page.locator("#rows input").fill("second m1");
      await page.locator("#rows th", { hasText: "calls" }).dblclick();
      assert.deepEqual(await page.locator("#rows tbody td:nth-child(3)").allInnerTexts(), [
        "m12",
        "m11",
        "m10",
        "m1",
      ]);

      for (
        const [selector, content] of [["#profiles-1 [data-save=svg]", /^<svg/], [
          "#profiles-1 [data-save=spec]",
          /vega-lite/,
        ], ["a[download='ranking.md']", /\| m0 \| 2\/2 \|/]] as const
      ) {
        const [download] = await Promise.all([
          page.waitForEvent("download"),
          page.locator(selector).click(),
        ]);
        assert.match(Deno.readTextFileSync(await download.path()), content);
      }
    }),
);
