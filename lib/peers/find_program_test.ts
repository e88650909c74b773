import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { findProgram } from "./find_program.ts";

Deno.test("on Windows a program is found by the endings in PATHEXT", () => {
  using scratch = new Scratch();
  const [script, program] = ["one/solver.cmd", "two/solver.exe", "one/solver"].map((name) =>
    scratch.write(name, "")
  );
  const find = (name: string, PATHEXT?: string) =>
    findProgram(name, {
      os: "windows",
      env: new Map(
        Object.entries({ PATH: `"${scratch.path("one")}";${scratch.path("two")}`, PATHEXT }),
      ),
    });
  assert.deepEqual([
    find("solver"),
    find("solver", ".EXE"),
    find("solver.exe"),
    find("solver", ".PY"),
  ], [script, program, program, undefined]);
});
