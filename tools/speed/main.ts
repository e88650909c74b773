// `deno task speed`: the oracles beside LAPACK and ml-matrix, in one run on one thread.
import { cpus } from "node:os";
import { textTable } from "../../lib/report/table.ts";
import { denseTable } from "./dense.ts";
import { openLapack } from "./lapack.ts";
import { growthTable, sparseTable } from "./structure.ts";

if (Deno.args.length > 0) {
  console.error(
    "Usage: deno task speed\n\nTimes the oracles beside LAPACK and ml-matrix. It has no flags.",
  );
  Deno.exit(Deno.args[0] === "--help" ? 0 : 2);
}

const lapack = openLapack();
if (!lapack) {
  console.error("warning: no LAPACK found; on Debian: apt-get install libopenblas0-pthread");
}
console.log(
  `${cpus()[0]?.model}, Deno ${Deno.version.deno}, ${lapack?.description ?? "no LAPACK"}`,
);
console.log(`\nSpectral work on a dense block, in ms\n${textTable(denseTable(lapack))}`);
console.log(`\nOne call on a block of 800 rows, in ms\n${textTable(sparseTable())}`);
console.log(`\nGrowth\n${textTable(growthTable())}`);
