import type { LabelledRun, Study, StudyMethod } from "../analysis/study.ts";
import { type InputFile, KEPT_FOLDER } from "../bench/inputs.ts";
import { type Manifest, shortCommit } from "../bench/manifest.ts";
import { originsSentence } from "./authors.ts";
import { type Html, markup } from "./html.ts";
import { type Column, htmlTable, type Table, tableOf } from "./table.ts";
import { blasText, counted, listed, milliseconds, whole } from "./wording.ts";

/** What programs reported of their language and libraries, once for all that said the same. */
function reportedVersions({ methods }: Manifest): string[][] {
  const told = Map.groupBy(
    methods,
    ({ versions = {} }) => Object.entries(versions).map((pair) => pair.join(" ")).join(", "),
  );
  return [...told].filter(([versions]) => versions).map(([versions, own]) => [
    "Programs",
    `${versions}, as reported by ${listed([...new Set(own.map((m) => m.grid?.name ?? m.name))])}`,
  ]);
}

const OMISSIONS = { public: "public", private: "private, not kept", large: "too large to keep" };
/** A longer table of files is folded up. */
const MOST_OPEN = 12;

function fileRow({ path, role, bytes, sha256, origin, omitted }: InputFile, links: boolean): Html {
  const href = [KEPT_FOLDER, ...path.split("/")].map((name) =>
    encodeURIComponent(name.toWellFormed())
  ).join("/");
  // A manifest may come from anyone, so its address must not be a script.
  const where = origin && /^https?:\/\//.test(origin.url)
    ? markup`<a href="${origin.url}">${origin.collection}</a>`
    : omitted
    ? OMISSIONS[omitted]
    : "kept";
  return markup`<tr><td class="t">${
    links && !omitted ? markup`<a href="${href}">${path}</a>` : path
  }<td class="t">${role}<td class="t">${where}<td>${
    whole(bytes)
  }<td class="t"><code>${sha256}</code></tr>\n`;
}

/** `links` says whether the page stands in the run's own folder. */
function filesHtml(files: readonly InputFile[], links: boolean): Html | false {
  const head = ["file", "role", "origin", "bytes", "SHA-256"].map((title) =>
    markup`<th scope="col"${title !== "bytes" && markup` class="t"`}>${title}</th>`
  );
  const { source = [], data = [] } = Object.groupBy(files, ({ role }) => role);
  return files.length > 0 &&
    markup`<details${files.length <= MOST_OPEN && markup` open`}><summary>${
      counted(source.length, "source file")
    } and ${counted(data.length, "data file")}</summary>
<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead>
<tbody>${[...source, ...data].map((file) => fileRow(file, links))}</tbody></table></div></details>`;
}

function howToRepeat({ inputs, command }: Manifest): Html {
  const made = markup`<pre><code>${command}</code></pre>`;
  if (!inputs) return markup`<p>To repeat this run:</p>${made}`;
  const lacks = inputs.files.some(({ omitted }) => omitted);
  return markup`<p>To repeat this run and compare the results, copy its folder to DIR and use the command below.${
    inputs.files.some(({ role }) => role === "source") && " It runs the code in that folder."
  }${
    lacks &&
    " DATA is a folder with the files that are not kept. Without it, the command says how to get them."
  }</p><pre><code>lmibench rerun DIR${lacks && " --data DATA"}</code></pre>
<p>The run was made by:</p>${made}`;
}

function runFacts({ manifest, label }: LabelledRun, links: boolean): Html {
  const {
    lmibench,
    commit,
    lmibenchCommit,
    deno,
    machine,
    date,
    blas,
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
    ...blas ? [["Kernels", `native: ${blasText(blas)}. Counts can differ on another machine`]] : [],
    ...reusedRows > 0
      ? [["Reused", `${counted(reusedRows, "row")} came from an earlier run, with their times`]]
      : [],
    ...reportedVersions(manifest),
    ...Object.entries(peers).filter(([, { version, blas }]) => blas || version !== "unknown").map((
      [name, { version, startupSeconds, blas }],
    ) => [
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
  return markup`${label && markup`<h3>${label}</h3>`}${howToRepeat(manifest)}
<dl>${facts.map(([term, text]) => markup`<dt>${term}</dt><dd>${text}</dd>`)}</dl>${
    filesHtml(manifest.inputs?.files ?? [], links)
  }`;
}

export function methodsTable({ methods }: Study): Table {
  const isRenamed = methods.values().some(({ name, plainName }) => name !== plainName);
  return tableOf([...methods.values()], [
    ["method", ({ name }) => name],
    ...isRenamed
      ? [["in the data", ({ plainName }) => plainName] satisfies Column<StudyMethod>]
      : [],
    ["origin", ({ credit }) => credit],
    ["what it is", ({ summary }) => summary],
  ]);
}

/** The methods, and for each run its command, software, machine and settings. */
export function provenanceOf(study: Study): Html {
  const { runs } = study, table = methodsTable(study);
  return markup`${runs.map((run) => runFacts(run, runs.length === 1))}<h3>Methods</h3>
<p>${originsSentence(study)}</p>${htmlTable(table)}`;
}
