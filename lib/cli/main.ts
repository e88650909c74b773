import { VERSION } from "../version.ts";
import { InputError, unknownChoice } from "../problem/input_error.ts";
import { Arguments } from "./arguments.ts";
import { type Command, EXIT, helpText, listing } from "./command.ts";
import { complain } from "./terminal.ts";

/** Each is loaded only when it is asked for. */
const COMMANDS = new Map<string, () => Promise<Command>>(Object.entries({
  bench: async () => (await import("./bench.ts")).bench,
  solve: async () => (await import("./solve.ts")).solve,
  generate: async () => (await import("./generate.ts")).generate,
  regress: async () => (await import("./regress.ts")).regress,
  compare: async () => (await import("./compare.ts")).compare,
  merge: async () => (await import("./merge.ts")).merge,
  report: async () => (await import("./report.ts")).report,
  list: async () => (await import("./list.ts")).list,
}));

async function overview(): Promise<string> {
  const commands = listing(
    await Promise.all([...COMMANDS].map(async ([name, load]) => [name, (await load()).summary])),
  );
  return `Usage: lmibench COMMAND [--help]\n\nCommands:\n${commands}\n
Exit codes: 0 done; 1 a failed check, a regression, or no answer; 2 bad usage or input.`;
}

const asksForHelp = (word: string): boolean => word === "--help" || word === "-h";

async function dispatch([name = "--help", ...words]: string[]): Promise<number> {
  const command = await COMMANDS.get(name)?.();
  if (name === "--version") console.log(VERSION);
  else if (asksForHelp(name) || name === "help") console.log(await overview());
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
