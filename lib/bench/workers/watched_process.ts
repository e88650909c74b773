import { rmSync } from "node:fs";
import { join } from "node:path";
import { isFlooded } from "../../peers/process.ts";
import { endProcess } from "./end_process.ts";
import { WATCHED_FOLDER } from "./lifeline.ts";

const running = new Set<WatchedProcess>();

/** A process of our own, in a group and with a temporary folder of its own, so that all it starts can be ended. */
export class WatchedProcess implements Disposable {
  readonly child: Deno.ChildProcess;
  readonly #folder = Deno.makeTempDirSync({ prefix: "lmibench-" });

  constructor([program, ...args]: readonly string[], stderr: "piped" | "inherit") {
    const folder = this.#folder;
    try {
      this.child = new Deno.Command(program, {
        args,
        env: { [WATCHED_FOLDER]: folder, TMPDIR: folder, TMP: folder, TEMP: folder },
        detached: Deno.build.os !== "windows",
        stdin: "piped",
        stderr,
      }).spawn();
    } catch (error) {
      Deno.removeSync(folder);
      throw error;
    }
    running.add(this);
  }

  /** For a program that is about to exit. */
  static endAll(): void {
    for (const watched of running) watched[Symbol.dispose]();
  }

  /** Whether a program that it runs has printed too much. */
  get isFlooded(): boolean {
    try {
      return [...Deno.readDirSync(this.#folder)].some(({ name, isDirectory }) =>
        isDirectory && isFlooded(join(this.#folder, name))
      );
    } catch {
      return false;
    }
  }

  [Symbol.dispose](): void {
    if (!running.delete(this)) return;
    endProcess(this.child.pid);
    // A dying program may still add a file.
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
