// Bundles `solve` into dist/, from where it starts sooner for as long as no source changes.
import { fileURLToPath } from "node:url";
import config from "../deno.json" with { type: "json" };
import { exists } from "../lib/bench/store/read_file.ts";
import { BUNDLE, stampOf, STAMPS } from "../lib/cli/fresh_bundle.ts";
import { run } from "./run.ts";

const ROOT = new URL("../", import.meta.url),
  ENTRY = fileURLToPath(new URL("lib/cli/solve_main.ts", ROOT));

function sourcePaths(): string[] {
  const { modules } = JSON.parse(run(Deno.execPath(), "info", "--json", ENTRY));
  return (modules as { specifier: string }[]).map(({ specifier }) => specifier)
    .filter((url) => url.startsWith(ROOT.href)).map((url) => fileURLToPath(url));
}

/** The packages stay outside, where a peer finds its WebAssembly. */
export function bundleTo(folder: string): void {
  const packages = Object.entries(config.imports).filter(([, to]) => to.startsWith("npm:"));
  run(
    Deno.execPath(),
    "bundle",
    ...packages.flatMap(([name]) => [`--external=${name}`, `--external=${name}/*`]),
    "--code-splitting",
    `--outdir=${folder}`,
    ENTRY,
  );
}

if (import.meta.main) {
  const folder = fileURLToPath(new URL(BUNDLE, ROOT));
  // Taken first, so that an edit during the build leaves the bundle stale.
  const sources = sourcePaths().map((path) => [path, stampOf(path)]);
  if (exists(folder)) Deno.removeSync(folder, { recursive: true });
  bundleTo(folder);
  Deno.writeTextFileSync(new URL(STAMPS, ROOT), JSON.stringify({ root: ROOT.href, sources }));
}
