import { assert } from "../../testing/assert.ts";
import { finished, Scratch } from "../../testing/cli.ts";
import { mockRegistry } from "../../testing/mock_registry.ts";
import { NEEDS_UNIX, ROOT, slow } from "../../testing/needs.ts";
import { PERMISSIONS } from "./self_command.ts";

Deno.test(
  "published to a registry, it runs init, bench with its report, and figures",
  slow(NEEDS_UNIX),
  async () => {
    using scratch = new Scratch();
    // Deno keeps what it has fetched of a version for good.
    const version = `0.0.${Date.now()}`;
    await using registry = mockRegistry(scratch, version);
    const env = { JSR_URL: `http://127.0.0.1:${registry.addr.port}/`, NO_COLOR: "1" };
    const deno = async (cwd: string, ...args: string[]) => {
      const { code, stderr } = await finished(
        new Deno.Command(Deno.execPath(), { args, cwd, env, stdout: "piped", stderr: "piped" })
          .spawn(),
      );
      assert.ok(code === 0 && (args[0] === "publish" || stderr === ""), stderr);
    };
    await deno(
      ROOT,
      "publish",
      "--quiet",
      "--no-check",
      "--allow-slow-types",
      "--allow-dirty",
      "--no-provenance",
      "--token",
      "none",
      "--set-version",
      version,
    );
    const lmibench = (...words: string[]) =>
      deno(
        scratch.folder,
        "run",
        "--quiet",
        ...PERMISSIONS,
        `jsr:@lmibench/lmibench@${version}/cli`,
        ...words,
      );
    await lmibench("init", "--python");
    assert.match(scratch.read("method.py"), /import numpy/);
    await lmibench(
      "bench",
      "hoffman",
      "--with",
      "method.ts",
      "--methods",
      "my-method*0.9,highs",
      "--max-iterations",
      "50",
      "--out",
      "run",
    );
    assert.match(scratch.read("run/index.html"), /my-method-momentum0.9[^]*vegaLite/);
    await lmibench("figures", "run", "--against", "calls");
  },
);
