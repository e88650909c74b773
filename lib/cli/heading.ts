import type { Manifest } from "../bench/manifest.ts";
import type { Arguments, Flag } from "./arguments.ts";

export const HEADING_FLAGS: Record<string, Flag> = {
  title: { value: "TEXT", help: "the report's title (the names of the suites)" },
  question: {
    value: "TEXT",
    help: "what the run asks; the report then opens with one figure and a short answer",
  },
  note: { value: "TEXT", help: "a note under the title, such as how the files were chosen" },
};

/** What the command line says of the report's heading, if anything. */
export function headingOf(args: Arguments): Manifest["heading"] {
  const given = Object.keys(HEADING_FLAGS).flatMap((name) =>
    args.text(name) ? [[name, args.text(name)]] : []
  );
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
