import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { inBrowser, NEEDS_BROWSER } from "../../testing/browser.ts";
import { Scratch } from "../../testing/cli.ts";
import { ROOT, slow } from "../../testing/needs.ts";
import { bundleForBrowser } from "../../tools/bundle_browser.ts";

Deno.test(
  "the manual's page loads the library with one module script, and reads a file too",
  slow(NEEDS_BROWSER),
  async () => {
    using scratch = new Scratch();
    const [, html] = /```html\n(.*?)```/s.exec(
      Deno.readTextFileSync(join(ROOT, "docs", "browser.md")),
    )!;
    bundleForBrowser(scratch.path("library.js"));
    const code = scratch.read("library.js");
    assert.match(code, /^\/\*![^]*\nml-matrix [^]*\*\//);
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      ({ url }) =>
        url.endsWith("/lmibench.browser.js")
          ? new Response(code, { headers: { "content-type": "text/javascript" } })
          : new Response(html, { headers: { "content-type": "text/html" } }),
    );
    await inBrowser(async (open) => {
      const page = await open(scratch.write("blank.html", ""), { offline: false });
      page.removeAllListeners("request");
      await page.goto(`http://127.0.0.1:${server.addr.port}/`);
      assert.equal(await page.locator("output:not(:empty)").innerText(), "feasible, exact");
      const status = await page.evaluate(
        `import("./lmibench.browser.js").then(({ generate, readProblem, solve, writeProblem }) =>
      solve(readProblem(writeProblem(generate("lmi"), "json").text)).status)`,
      );
      assert.equal(status, "feasible");
    });
  },
);
