// Reruns the published reports, or those named, and rebuilds their index and the README's figure.
// The problem files must be in data/; docs/performance.md says where to get them.
import { join } from "node:path";
import { studyOf } from "../lib/analysis/study.ts";
import { readRun } from "../lib/bench/store/run_folder.ts";
import { writeAtomically } from "../lib/bench/store/write_file.ts";
import { exportedFiles } from "../lib/report/exports.ts";
import { markup } from "../lib/report/html.ts";
import { siteIndex } from "../lib/report/site_index.ts";

const REPORTS = [
  {
    name: "theory",
    title: "The theory: condition and size",
    args: "conditioning hoffman size",
  },
  {
    name: "restarts",
    title: "What a digit costs, with restarts and without",
    args:
      "accuracy --tol 1e-1,1e-3,1e-6,1e-9,1e-10 --methods subgradient,nesterov,level-smooth,level-nonsmooth," +
      "subgradient-plain,nesterov-plain,level-smooth-plain,level-nonsmooth-plain",
  },
  {
    name: "bounds",
    title: "How tight the bounds are, and a misjudged constant",
    args: "tightness misjudged",
  },
  {
    name: "sdplib",
    title: "SDPLIB to optimality, against CSDP, SDPA and DSDP",
    args:
      "--data data/sdplib --optimize --methods auto,csdp,sdpa,dsdp --time-limit 120 --failures own",
  },
  {
    name: "netlib",
    title: "Netlib to optimality, against HiGHS and SCS",
    args: "--data data/netlib --data data/netlib-infeasible --optimize --tol 1e-2,1e-4,1e-6 " +
      "--methods auto,admm,pdhg,highs,scs --time-limit 10 --max-iterations 30000 --shift 0.01 --failures own --repeat 5",
  },
  {
    name: "applications",
    title: "Applications from control and graphs",
    args:
      "applications --methods rescaled,level-smooth,level-nonsmooth,nesterov-adaptive,polyak,csdp,sdpa,dsdp --repeat 3",
  },
  { name: "control", title: "Fourteen plants, twelve problems each", args: "control" },
];

for (
  const { name, args } of REPORTS.filter(({ name }) =>
    Deno.args.length === 0 || Deno.args.includes(name)
  )
) {
  const words = [
    "task",
    "bench",
    ...args.split(" "),
    "--jobs",
    "1",
    "--fresh",
    "--out",
    `reports/${name}`,
  ];
  const { code } = await new Deno.Command(Deno.execPath(), { args: words }).spawn().status;
  if (code !== 0) Deno.exit(code);
}

const studies = REPORTS.map(({ name }) => studyOf([readRun(join("reports", name))]));
const index = await siteIndex({
  title: "lmibench: published reports",
  lead:
    markup`Benchmarks of solvers for linear matrix inequalities and linear systems. Every answer is verified on the original data,
and each sentence below is computed from the results. The methods <code>auto</code>, <code>interior-point</code>, <code>low-rank</code> and <code>rescaled</code> are lmibench's own.`,
  pages: REPORTS.map(({ name, title }, i) => ({ name, title, study: studies[i] })),
  footer:
    "SDPLIB 1.2 is by Brian Borchers. The linear programs are from Netlib's lp/data and lp/infeas collections.",
});
writeAtomically(join("reports", "index.html"), index);
writeAtomically(
  join("docs", "condition.svg"),
  new Map(await exportedFiles(studies[0])).get("condition-1.svg")!,
);
