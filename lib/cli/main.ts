import { VERSION } from "../version.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import { Arguments } from "./arguments.ts";
import { bench } from "./bench.ts";
import { type Command, EXIT, helpText, listing } from "./command.ts";
import { compare } from "./compare.ts";
import { generate } from "./generate.ts";
import { list } from "./list.ts";
import { merge } from "./merge.ts";
import { regress } from "./regress.ts";
import { report } from "./report.ts";
import { solve } from "./solve.ts";
import { complain } from "./terminal.ts";

const COMMANDS = new Map<string, Command>(
  Object.entries({ bench, solve, generate, regress, compare, merge, report, list }),
);

function overview(): string {
  const commands = listing([...COMMANDS].map(([name, { summary }]) => [name, summary]));
  return `Usage: lmibench COMMAND [--help]\n\nCommands:\n${commands}\n
Exit codes: 0 done; 1 a failed check, a regression, or no answer; 2 bad usage or input.`;
}

const asksForHelp = (word: string): boolean => word === "--help" || word === "-h";

async function dispatch([name = "--help", ...words]: string[]): Promise<number> {
  const command = COMMANDS.get(name);
  if (name === "--version") console.log(VERSION);
  else if (asksForHelp(name) || name === "help") console.log(overview());
  else if (!command) throw unknownChoice("command", name, COMMANDS.keys());
  else if (words.some(asksForHelp)) console.log("%s", helpText(name, command));
  else return await command.run(new Arguments(words, command.flags));
  return EXIT.done;
}

const code = await dispatch(Deno.args).catch((error) => {
  if (!(error instanceof InputError)) throw error;
  complain("error", error.message);
  return EXIT.badInput;
});
// A worker that is stuck in a user's code would keep the process alive.
Deno.exit(code);
