// Solves many planted problems in random units, and counts the answers. It exits with 1 on a wrong one.
import { Random } from "../lib/instances/random.ts";
import { solve } from "../lib/api/solve.ts";
import { gradeOf, inOtherUnits, planted, RESCALINGS } from "../testing/planted.ts";
import { pick } from "../testing/property.ts";

const count = Number(Deno.args[0] ?? 4800),
  VERDICTS = ["feasible", "infeasible", "optimal", "unbounded"] as const;
const tallies = new Map<string, { right: number; exact: number; none: number; wrong: number }>();
for (let seed = 0; seed < count; seed++) {
  const random = new Random(seed), verdict = VERDICTS[seed % 4];
  const what = RESCALINGS[Math.floor(seed / 4) % RESCALINGS.length];
  const instance = inOtherUnits(
    random,
    planted(random, verdict, pick(random, [false, true])),
    what,
  );
  const solution = solve(instance.problem, { optimize: instance.problem.objective !== undefined });
  const grade = gradeOf(instance, solution);
  for (const key of [verdict, "all"]) {
    const tally = tallies.get(key) ?? { right: 0, exact: 0, none: 0, wrong: 0 };
    tally[grade === "right" || grade === "none" ? grade : "wrong"]++;
    if (solution.proof === "exact") tally.exact++;
    tallies.set(key, tally);
  }
  if (grade !== "right") {
    console.error(
      `seed ${seed}, ${verdict}, ${what}: ${grade}; ${solution.status}, ${solution.reason}`,
    );
  }
}
console.table(Object.fromEntries(tallies));
Deno.exit(tallies.get("all")!.wrong > 0 ? 1 : 0);
