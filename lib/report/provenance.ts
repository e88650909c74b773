import type { LabelledRun, Study } from "../analysis/study.ts";
import { type Html, markup } from "./html.ts";
import { htmlTable, type Table, tableOf } from "./table.ts";
import { counted, milliseconds, whole } from "./wording.ts";

export function shortCommit(commit: string): string {
  return commit.replace(/^([\da-f]{12})[\da-f]{28,}/, "$1");
}

function runFacts({ manifest, label }: LabelledRun): Html {
  const {
    lmibench,
    commit,
    lmibenchCommit,
    deno,
    machine,
    date,
    peers,
    suites,
    sharedMachine,
    reusedRows,
  } = manifest;
  const facts = [
    ["Date", date.replace("T", " ").slice(0, 16) + " UTC"],
    ...commit && commit !== lmibenchCommit ? [["Commit", shortCommit(commit)]] : [],
    [
      "Software",
      `lmibench ${lmibench}${
        lmibenchCommit ? ` at commit ${shortCommit(lmibenchCommit)}` : ""
      }, Deno ${deno}`,
    ],
    [
      "Machine",
      `${machine.cpu}, ${counted(machine.cores, "core")}, ${machine.os} ${machine.arch}; rows ran ${
        sharedMachine ? "side by side" : "one at a time"
      }`,
    ],
    ...reusedRows > 0
      ? [["Reused", `${counted(reusedRows, "row")} came from an earlier run, with their times`]]
      : [],
    ...Object.entries(peers).map(([name, { version, startupSeconds, blas }]) => [
      name,
      `version ${version}${
        blas ? `, with ${blas.library}${blas.kernel ? ` on its ${blas.kernel} kernel` : ""}` : ""
      }${
        startupSeconds === undefined
          ? ""
          : `; its start-up of ${
            milliseconds(startupSeconds)
          } ms, and reading and writing files, are not counted`
      }`,
    ]),
    ...suites.map((
      { name, summary, tolerance, tolerances = [tolerance], maxIterations, timeLimit, billing },
    ) => [
      `Suite ${name}`,
      `${summary} Tolerance ${tolerances.map((each) => each.toExponential()).join(", ")}; at most ${
        whole(maxIterations)
      } iterations${timeLimit ? ` and ${timeLimit} s` : ""}.${
        billing === "all"
          ? " Times include stopping tests, and for lmibench's methods the verifier."
          : ""
      }`,
    ]),
  ];
  return markup`${
    label && markup`<h3>${label}</h3>`
  }<p>To repeat this run:</p><pre><code>${manifest.command}</code></pre>
<dl>${facts.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>`;
}

export function methodsTable({ methods }: Study): Table {
  return tableOf([...methods.values()], [["method", ({ name }) => name], [
    "origin",
    ({ origin }) => origin,
  ], ["what it is", ({ summary }) => summary]]);
}

/** The methods, and for each run its command, software, machine and settings. */
export function provenanceOf(study: Study): Html {
  const { runs } = study, table = methodsTable(study);
  return markup`${runs.map(runFacts)}<h3>Methods</h3>
<p>The origin “paper” is Dang and Lan, <cite>Linearly Convergent First-Order Algorithms for Semi-definite Programming</cite>.
“Ours” is lmibench's own, and not in the paper.</p>${htmlTable(table)}`;
}
