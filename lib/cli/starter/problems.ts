// The problem files that a new benchmark of optimisers starts with.
import { planSuite } from "../../bench/plan.ts";
import { formatCsv } from "../../formats/csv.ts";
import { writeSdpa } from "../../formats/write_sdpa.ts";

/** Lovász's theta of these is well scaled, and a plain minimum, so SDPA's form has the same optimum. */
const GRAPHS = { cycle: 9, petersen: 10, paley: 13 };

/** The name and the text of each file, `optima.csv` among them. */
export function problemFiles(): [string, string][] {
  const made = Object.entries(GRAPHS).map(([graph, size]) => {
    const name = `theta-${graph}`, sweep = { family: "theta", form: "objective", graph, size };
    const [item] = planSuite({ name, instances: [sweep] }).cases;
    return { name, ...item.load() };
  });
  return [
    ...made.map((
      { name, problem },
    ): [string, string] => [`${name}.dat-s`, writeSdpa(problem).text]),
    [
      "optima.csv",
      formatCsv(["name", "optimum"], made.map(({ name, optimum }) => ({ name, optimum }))),
    ],
  ];
}
