import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { finished, Scratch } from "../../testing/cli.ts";
import { dataPath, NEEDS_DATA, ROOT, slow } from "../../testing/needs.ts";
import { PERMISSIONS } from "./self_command.ts";

Deno.test(
  "an installed lmibench fetches just what a suite names, and only when told to",
  slow(NEEDS_DATA),
  async () => {
    using scratch = new Scratch();
    const asked: string[] = [];
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      ({ url }) => {
        asked.push(url.split("/").at(-1)!);
        return new Response(Deno.readFileSync(dataPath("sdplib", asked.at(-1)!)));
      },
    );
    scratch.env = {
      LMIBENCH_MIRROR: `http://127.0.0.1:${server.addr.port}/`,
      LMIBENCH_PUBLIC_DATA: "",
      NO_COLOR: "1",
    };
    const installed = (flags: string[], ...words: string[]) =>
      finished(
        new Deno.Command(Deno.execPath(), {
          args: ["run", ...PERMISSIONS, ...flags, join(ROOT, "lib/cli/main.ts"), ...words],
          cwd: scratch.folder,
          env: scratch.env,
          stdout: "piped",
          stderr: "piped",
        }).spawn(),
      );
    scratch.write(
      "my paper/s.ts",
      `export default { name: "s", task: "optimize", methods: ["auto"], files: ["sdplib:truss1", "sdplib:infp1.dat-s"] };`,
    );
    const early = await scratch.run("bench", "my paper/s.ts");
    assert.match(
      `${early.code} ${early.stderr}`,
      /^2 .*not fetched yet; run: .* public-data 'my paper.s.ts'\n$/,
    );
    assert.match(
      (await installed(["--deny-net"], "public-data", "my paper/s.ts")).stderr,
      /--deny-net forbids/,
    );
    assert.deepEqual(asked, []);

    for (const _ of ["fetches", "finds them there"]) {
      assert.match(
        (await installed([], "public-data", "my paper/s.ts")).stdout,
        /^2 of 2 files are in my paper.data/,
      );
      assert.deepEqual(asked, ["infp1.dat-s", "truss1.dat-s"]);
    }
    await scratch.run("bench", "my paper/s.ts", "--out", "run");
    assert.deepEqual(scratch.rows("run/results.csv").map(({ status }) => status), [
      "infeasible",
      "optimal",
    ]);

    scratch.env.LMIBENCH_PUBLIC_DATA = scratch.path("my paper/data");
    const { stdout } = await scratch.run(
      "regress",
      "--data",
      "sdplib:truss1",
      "--methods",
      "auto",
      "--update",
    );
    assert.equal(stdout, "Wrote 1 row to sdplib.baseline.csv.\n");
  },
);
