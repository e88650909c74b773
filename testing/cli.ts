import { dirname, join } from "node:path";
import config from "../deno.json" with { type: "json" };
import { parseCsv } from "../lib/formats/csv.ts";
import { ROOT } from "./needs.ts";

export interface Finished {
  code: number;
  stdout: string;
  stderr: string;
}

export async function finished(child: Deno.ChildProcess): Promise<Finished> {
  const { code, stdout, stderr } = await child.output(), decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Checks a script's types and runs it, with no permission. */
export function runScript(path: string): Promise<Finished> {
  const config = join(ROOT, "deno.json");
  return finished(
    new Deno.Command(Deno.execPath(), {
      args: ["run", "--quiet", "--no-prompt", "--check", "--config", config, path],
      env: { NO_COLOR: "1" },
      stdout: "piped",
      stderr: "piped",
    }).spawn(),
  );
}

/** Test files already run side by side, so a second worker would only add its start-up. */
const ONE_WORKER = { LMIBENCH_JOBS: "1" };

/** A temporary folder to run commands in, removed when it goes out of scope. */
export class Scratch {
  readonly folder: string = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "lmibench test " }));
  env: Record<string, string> = {};
  /** Words before the command, such as a wrapper that sets a limit. */
  prefix: string[] = [];

  path(...parts: string[]): string {
    return join(this.folder, ...parts);
  }

  write(name: string, contents: string | Uint8Array): string {
    const path = this.path(name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(
      path,
      typeof contents === "string" ? new TextEncoder().encode(contents) : contents,
    );
    return path;
  }

  read(name: string): string {
    return Deno.readTextFileSync(this.path(name));
  }

  rows(name: string): Record<string, string>[] {
    const [header, ...rows] = parseCsv(this.read(name)).map(({ cells }) => cells);
    return rows.map((cells) => Object.fromEntries(header.map((title, i) => [title, cells[i]])));
  }

  /** Starts a command with exactly the permissions that its task has. */
  start(command: string, ...args: string[]): Deno.ChildProcess {
    const task = (config.tasks as Record<string, string>)[command] ?? "";
    const flags = task.split(" ").filter((word) => word.startsWith("--allow-"));
    const script = join(ROOT, "lib", "cli", "main.ts");
    const [program, ...words] = [
      ...this.prefix,
      Deno.execPath(),
      "run",
      "--quiet",
      "--no-prompt",
      ...flags,
    ];
    return new Deno.Command(program, {
      args: [...words, script, command, ...args],
      cwd: this.folder,
      env: { NO_COLOR: "1", GITHUB_STEP_SUMMARY: "", ...ONE_WORKER, ...this.env },
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  }

  run(command: string, ...args: string[]): Promise<Finished> {
    return finished(this.start(command, ...args));
  }

  /** Runs another program in the folder, and returns what it prints. It must succeed. */
  shell(program: string, ...args: string[]): string {
    const env = {
      GIT_AUTHOR_NAME: "test",
      GIT_AUTHOR_EMAIL: "test@invalid",
      GIT_COMMITTER_NAME: "test",
      GIT_COMMITTER_EMAIL: "test@invalid",
      ...ONE_WORKER,
      ...this.env,
    };
    const { success, stdout, stderr } = new Deno.Command(program, { args, cwd: this.folder, env })
      .outputSync();
    const [printed, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
    if (!success) {
      throw new Error(`${program} ${args.join(" ")} failed:\n${printed.slice(-2000)}${errors}`);
    }
    return printed.trim();
  }

  /** Writes a shell script that others find on the path. */
  mock(name: string, script: string): void {
    Deno.chmodSync(this.write(`bin/${name}`, `#!/bin/sh\n${script}\n`), 0o755);
    this.env.PATH ??= `${this.path("bin")}:${Deno.env.get("PATH")}`;
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.folder, { recursive: true });
  }
}

/** Waits for something that another process brings about. */
export async function eventually(condition: () => boolean, what: string): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 3000) throw new Error(`Gave up waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}
