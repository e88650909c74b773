// `lmibench solve` alone, which is what gets bundled.
import { exitWith, runCommand } from "./run_command.ts";
import { solve } from "./solve.ts";

await exitWith(runCommand("solve", solve, Deno.args.slice(1)));
