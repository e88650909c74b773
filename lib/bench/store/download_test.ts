import { createHash } from "node:crypto";
import { join } from "node:path";
import { exists } from "./read_file.ts";
import { readRun } from "./run_folder.ts";
import { assert } from "../../../testing/assert.ts";
import { Scratch } from "../../../testing/cli.ts";
import { ROOT } from "../../../testing/needs.ts";
import { catalogue, optimaText } from "./catalogue.ts";
import { download } from "./download.ts";

const entry = (file: string, text: string) => ({
  collection: "sdplib" as const,
  file,
  sha256: createHash("sha256").update(text).digest("hex"),
});

Deno.test("only a file with its checksum is kept, nothing is overwritten, and a second run resumes", async () => {
  using scratch = new Scratch();
  const served = new Map([["a.dat-s", "a"], ["b.dat-s", "cut sh"], ["d.dat-s", "d"]]),
    asked: string[] = [];
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const text = served.get(asked[asked.push(url.split("/").at(-1)!) - 1]);
    return new Response(text, { status: text ? 200 : 404 });
  });
  const entries = [
    entry("a.dat-s", "a"),
    entry("b.dat-s", "cut short"),
    entry("c.dat-s", "c"),
    entry("d.dat-s", "d"),
  ];
  const options = { folder: scratch.folder, mirror: `http://127.0.0.1:${server.addr.port}` };
  scratch.write("sdplib/d.dat-s", "mine");
  assert.match(
    (await download(entries, options)).join("\n"),
    /^.*b.dat-s: its checksum.*\n.*c.dat-s: .* answers 404\n.*d.dat-s is not the published file.*$/,
  );
  assert.deepEqual(
    [
      ...["a.dat-s", "d.dat-s", "optima.csv"].map((name) => scratch.read(`sdplib/${name}`)),
      exists(scratch.path("sdplib/b.dat-s")),
    ],
    ["a", "mine", optimaText("sdplib"), false],
  );

  served.set("b.dat-s", "cut short").set("c.dat-s", "c");
  asked.length = 0;
  assert.deepEqual(await download(entries.slice(0, 3), options), []);
  assert.deepEqual(asked, ["b.dat-s", "c.dat-s"]);
});

Deno.test("the published reports ran on every file of the catalogue", () => {
  const ran = ["sdplib", "netlib"].flatMap((name) =>
    readRun(join(ROOT, "reports", name)).manifest.instances
  );
  assert.deepEqual(
    ran.map(({ suite, parameters }) => `${suite}/${parameters.file}`).sort(),
    catalogue().map(({ collection, file }) => `${collection}/${file}`).sort(),
  );
});
