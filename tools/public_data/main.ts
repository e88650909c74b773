// Fetches the public problem files of the published reports.
import { Arguments } from "../../lib/cli/arguments.ts";
import { EXIT } from "../../lib/cli/command.ts";
import { asksForHelp, exitWith } from "../../lib/cli/run_command.ts";
import { complain } from "../../lib/cli/terminal.ts";
import { unknownChoice } from "../../lib/problem/input_error.ts";
import { readCatalogue, SOURCES } from "./catalogue.ts";
import { download } from "./download.ts";

const GITHUB = "https://raw.githubusercontent.com";

const USAGE = `Usage: deno task public-data [COLLECTION ...] [--out DIR] [--mirror URL]

Fetches public problem files into DIR (data), and checks each against its checksum.
The collections are ${Object.keys(SOURCES).join(", ")}.
A mirror serves the repositories' files as ${GITHUB} does.`;

async function main(words: string[]): Promise<number> {
  if (words.some(asksForHelp)) {
    console.log("%s", USAGE);
    return EXIT.done;
  }
  const args = new Arguments(words, {
    out: { value: "DIR", help: "" },
    mirror: { value: "URL", help: "" },
  });
  const wanted = args.positionals, folder = args.text("out") ?? "data";
  for (const name of wanted) {
    if (!Object.hasOwn(SOURCES, name)) {
      throw unknownChoice("collection", name, Object.keys(SOURCES));
    }
  }
  const entries = readCatalogue().filter(({ collection }) =>
    wanted.length === 0 || wanted.includes(collection)
  );
  const failures = await download(entries, { folder, mirror: args.text("mirror") ?? GITHUB });
  for (const failure of failures) complain("error", failure);
  console.log(
    "%s",
    `${entries.length - failures.length} of ${entries.length} files are in ${folder}.`,
  );
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}

await exitWith(main(Deno.args));
