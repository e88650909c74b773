// Runs the manual. A `ts` block is a script, whose `// …` after a console.log is what that prints,
// or a file if its first line names one. An `sh` block is commands. A `json` block is a problem.
import { dirname, join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { assert } from "../../testing/assert.ts";
import { runScript, Scratch } from "../../testing/cli.ts";
import { ROOT } from "../../testing/needs.ts";
import { exists } from "../bench/store/read_file.ts";
import { readProblem } from "../mod.ts";

const PAGES = [
  "README.md",
  ...[...Deno.readDirSync(join(ROOT, "docs"))].filter(({ name }) => name.endsWith(".md")).map((
    { name },
  ) => `docs/${name}`),
];

async function runExample(path: string, code: string) {
  const { stdout, stderr } = await runScript(path, "--no-check");
  assert.equal(stderr, "");
  assert.equal(
    stdout.trim(),
    [...code.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, printed]) => printed).join("\n"),
  );
}

for (const page of PAGES) {
  Deno.test(`the examples of ${page} run, and its links lead somewhere`, async () => {
    using scratch = new Scratch();
    const text = Deno.readTextFileSync(join(ROOT, page));
    const scripts: string[] = [];
    assert.match(text, /^# /);
    for (const [, target] of text.matchAll(/\]\(([^)#]+)/g)) {
      assert.ok(exists(join(ROOT, dirname(page), target)), target);
    }
    for (const [, language, code] of text.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      const file = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1];
      if (file) scratch.write(file, code);
      else if (language === "ts") {
        scripts.push(scratch.write(`script${scripts.length}.ts`, code));
        await runExample(scripts.at(-1)!, code);
      } else if (language === "json") assert.ok(readProblem(code).problem.blocks.length > 0);
      for (const line of language === "sh" ? code.trim().split("\n") : []) {
        const [, , command, ...args] = line.split(" "),
          { code: exit, stderr } = await scratch.run(command, ...args);
        assert.deepEqual([exit, stderr], [0, ""], line);
      }
    }
    if (scripts.length === 0) return;
    // Checking types takes seconds, so one script imports all of the page's.
    const imports = scripts.map((_, k) => `import type {} from "./script${k}.ts";\n`).join("");
    assert.equal((await runScript(scratch.write("all.ts", imports))).stderr, "");
  });
}

Deno.test("every command has help with examples", async () => {
  using scratch = new Scratch();
  const commands = Object.entries(config.tasks).filter(([name, task]) =>
    task.endsWith(`main.ts ${name}`)
  );
  assert.equal(commands.length, 11);
  for (const [name] of commands) {
    assert.match(
      (await scratch.run(name, "--help")).stdout,
      new RegExp(`^Usage: lmibench ${name}[^]*Examples:`),
    );
  }
});
