import { pathToFileURL } from "node:url";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { ROOT } from "../../testing/needs.ts";

Deno.test("a mistake cites the user's line, wherever lmibench is, and however deep in it or in a package", async () => {
  using scratch = new Scratch();
  const library = scratch.path("mes données 100%/lib");
  for (const file of ["bench/place_of_error.ts", "problem/input_error.ts"]) {
    cpSync(join(ROOT, "lib", file), join(library, file));
  }
  const deep =
    "export const fail = (depth) => { if (depth > 0) fail(depth - 1); throw new Error('bad'); };";
  const modules = ["mes données 100%/lib/deep.js", "node_modules/other/deep.js"].map((path) =>
    pathToFileURL(scratch.write(path, deep)).href
  );
  const mine = scratch.write("ma méthode.js", "export const run = (fail) => {\n  fail(30);\n};");
  const { placedMessageOf } = await import(
      pathToFileURL(join(library, "bench/place_of_error.ts")).href
    ),
    { run } = await import(pathToFileURL(mine).href);
  for (const url of modules) {
    const { fail } = await import(url);
    assert.throws(() => run(fail), (error) => placedMessageOf(error) === "bad (ma méthode.js:2:3)");
  }
});
