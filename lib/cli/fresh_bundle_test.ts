import { pathToFileURL } from "node:url";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { freshBundle, stampOf, STAMPS } from "./fresh_bundle.ts";

Deno.test("a bundle is used only while every source is as it was", () => {
  using scratch = new Scratch();
  const root = pathToFileURL(`${scratch.folder}/`), paths = ["lib/a.ts", "lib/b.ts"];
  const build = () => {
    for (const path of paths) Deno.utimeSync(scratch.write(path, "1"), 1, 1);
    const sources = paths.map((path) => [scratch.path(path), stampOf(scratch.path(path))]);
    scratch.write(STAMPS, JSON.stringify({ root, sources }));
    assert.equal(freshBundle(root), `${root}dist/solve_main.js`);
  };
  assert.equal(freshBundle(root), undefined);
  build();
  scratch.write(`copy/${STAMPS}`, scratch.read(STAMPS));
  assert.equal(freshBundle(new URL("copy/", root)), undefined);
  scratch.write("lib/b.ts", "2");
  assert.equal(freshBundle(root), undefined);
  build();
  Deno.removeSync(scratch.path("lib/a.ts"));
  assert.equal(freshBundle(root), undefined);
});
