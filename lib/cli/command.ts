import { textTable } from "../report/table.ts";
import type { Arguments, Flag } from "./arguments.ts";

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

export interface Command {
  readonly summary: string;
  /** What follows the command's name, apart from flags. */
  readonly operands: string;
  readonly flags: Readonly<Record<string, Flag>>;
  readonly examples: readonly string[];
  /** Returns the exit code. */
  run(args: Arguments): number | Promise<number>;
}

/** Two aligned columns, indented. */
export function listing(rows: string[][]): string {
  return textTable({ columns: [{ title: "" }, { title: "" }], rows }).slice(1).replace(/^/gm, "  ");
}

export function helpText(name: string, { summary, operands, flags, examples }: Command): string {
  const rows = Object.entries(flags).map((
    [flag, { value, help }],
  ) => [`--${flag} ${value ?? ""}`, help]);
  return [
    `Usage: ${["lmibench", name, operands].filter(Boolean).join(" ")} [flags]`,
    summary,
    `Flags:\n${listing([...rows, ["--help", "show this text"]])}`,
    `Examples:\n${examples.map((example) => `  lmibench ${name} ${example}`.trimEnd()).join("\n")}`,
    `In a checkout, \`deno task ${name}\` is \`lmibench ${name}\`.`,
  ].join("\n\n");
}
