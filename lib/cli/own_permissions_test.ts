import { join } from "node:path";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms, ROOT, slow } from "../../testing/needs.ts";
import { PERMISSIONS } from "./self_command.ts";

const NEEDS_PS = needsPrograms("ps");

Deno.test(
  "grants and their exceptions are passed on, and nothing that only looks like one",
  NEEDS_PS,
  () => {
    using scratch = new Scratch();
    const module = JSON.stringify(import.meta.resolve("./own_permissions.ts"));
    scratch.write(
      "show.ts",
      `import { ownPermissions } from ${module}; console.log(ownPermissions().join("\\n"));`,
    );
    const passed = (...flags: string[]) =>
      scratch.shell(Deno.execPath(), "run", ...flags, "show.ts", "--allow-env=HOME").split("\n");
    scratch.env = { LC_ALL: "C" };
    const flags = [
      "--allow-read",
      "--deny-read=/a b,/ü",
      "--allow-run",
      "--allow-sys=cpus,hostname",
      "--allow-net=127.0.0.1:5",
      "--allow-ffi=my libs/a.so,/lib/",
    ];
    assert.deepEqual(passed(...flags), flags);
    assert.deepEqual(passed("-W=a", "-W=b", "--allow-run"), ["--allow-write=a,b", "--allow-run"]);
    // Without `ps` the exception cannot be read.
    assert.deepEqual(passed("-R", "--deny-read=/a", "-W", "-S=cpus"), [
      "--allow-write",
      "--allow-sys=cpus",
    ]);
  },
);

Deno.test(
  "a Slurm shard and its workers have the permissions of the command that submits it",
  slow(NEEDS_PS),
  () => {
    using scratch = new Scratch();
    scratch.write(
      "suite.ts",
      `
    const has = (asked) => Deno.permissions.querySync(asked).state === "granted";
    const seen = [{ name: "ffi" }, { name: "net", host: "127.0.0.1:5" }, { name: "net" }].map(has);
    const probe = { name: "probe", *iterate() { throw new Error(seen.join()); } };
    export default { name: "s", instances: [{ family: "slab" }], methods: [probe] };`,
    );
    scratch.mock("sbatch", "echo 1");
    const flags = [...PERMISSIONS, "--allow-ffi", "--allow-net=127.0.0.1:5"];
    scratch.shell(
      Deno.execPath(),
      "run",
      ...flags,
      join(ROOT, "lib/cli/main.ts"),
      "bench",
      "suite.ts",
      "--slurm",
      "1",
      "--out",
      "run",
    );
    scratch.env.SLURM_ARRAY_TASK_ID = "1";
    scratch.shell("sh", "run/.lmibench/shard.sh");
    assert.match(scratch.rows("run/.lmibench/shard-1/results.csv")[0].note, /true,true,false/);
  },
);
