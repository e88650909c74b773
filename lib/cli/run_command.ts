import { InputError } from "../problem/input_error.ts";
import { Arguments } from "./arguments.ts";
import { type Command, EXIT, helpText } from "./command.ts";
import { complain } from "./terminal.ts";

export const asksForHelp = (word: string): boolean => word === "--help" || word === "-h";

/** Returns the exit code. */
export async function runCommand(name: string, command: Command, words: string[]): Promise<number> {
  if (!words.some(asksForHelp)) return await command.run(new Arguments(words, command.flags));
  console.log("%s", helpText(name, command));
  return EXIT.done;
}

/** Ends the process, which a worker that is stuck in a user's code would keep alive. */
export async function exitWith(run: Promise<number>): Promise<never> {
  Deno.exit(
    await run.catch((error) => {
      if (!(error instanceof InputError)) throw error;
      complain("error", error.message);
      return EXIT.badInput;
    }),
  );
}
