// How the author's own methods did, with losses told as plainly as wins.
import { TIME } from "../analysis/costs.ts";
import {
  byPlacing,
  type Contest,
  contestsOf,
  type Placing,
  placings,
  ruleOf,
  type TestSet,
  winnerOf,
} from "../analysis/ranking.ts";
import { shiftedGeometricMean } from "../analysis/statistics.ts";
import { isAuthors, type Study } from "../analysis/study.ts";
import { isSolved } from "../bench/rows.ts";
import { amountOf, figureOf, whereCounted } from "./cost_words.ts";
import { brief, counted, milliseconds, ordinal } from "./wording.ts";

/** On how many instances another method is faster, and the worst of those. Nothing if there is none. */
export function lossesOf({ methods, instances }: TestSet, k: number): string | undefined {
  const lost = instances.flatMap((rows) => {
    const best = winnerOf(rows), own = rows[k];
    // Shifted as the means are, so that the worst loss is not a matter of noise.
    const ratio = best && isSolved(own)
      ? (own.seconds + TIME.shift) / (best.seconds + TIME.shift)
      : Infinity;
    return best && best !== own ? { best, own, ratio } : [];
  }).sort((a, b) => b.ratio - a.ratio);
  if (lost.length === 0 || methods.length < 2) return undefined;
  const [{ best, own }] = lost;
  const worst = isSolved(own)
    ? `its worst loss is on ${best.instance}, with ${milliseconds(own.seconds)} ms against ${
      milliseconds(best.seconds)
    } for ${best.method}`
    : `it fails on ${best.instance}, which ${best.method} solves`;
  return `is beaten on time on ${lost.length} of ${instances.length}; ${worst}.`;
}

/** The means are over what both solved, since with failures in them they are mostly penalty. */
function against(contest: Contest, own: Placing, rival: Placing): string {
  const { cost } = contest, { name } = rival.method;
  const both = [...own.rows.keys()].filter((i) => isSolved(own.rows[i]) && isSolved(rival.rows[i]));
  if (both.length === 0) return "";
  const [mine, theirs] = [own, rival].map(({ rows }) =>
    shiftedGeometricMean(both.map((i) => cost.of(rows[i])), ruleOf(contest).shift)
  );
  const ratio = Math.max(mine, cost.floor) / Math.max(theirs, cost.floor);
  const scope = both.length < own.rows.length ? `on the ${both.length} that both solved, ` : "";
  const times = brief(ratio) === "1"
    ? ""
    : `, or ${brief(ratio)} times as ${cost === TIME ? "long" : "many"}`;
  return `: ${scope}a mean of ${amountOf(cost, mine)} against ${
    figureOf(cost, theirs)
  } for ${name}${times}`;
}

function placeSentence(contest: Contest, name: string): string[] {
  const all = placings(contest), own = all.find(({ method }) => method.name === name);
  const others = all.filter((other) => other !== own);
  if (!own || others.length === 0) return [];
  const place = 1 + others.filter((other) => byPlacing(other, own) < 0).length,
    isLevel = others.some((other) => byPlacing(other, own) === 0);
  return [
    `By ${contest.cost.name}${whereCounted(contest)} it is ${isLevel ? "joint " : ""}${
      ordinal(place)
    } of ${all.length}${against(contest, own, others[0])}.`,
  ];
}

/** How one method did: what it solved, its place by each cost, and where it loses. */
export function recordOf(testSet: TestSet, k: number): string {
  const { name } = testSet.methods[k], contests = contestsOf(testSet);
  const all = placings(contests.at(-1)!), own = all.find(({ method }) => method.name === name)!;
  const rival = all.find((other) => other !== own), lost = lossesOf(testSet, k);
  return [
    `${name} solved ${own.solved} of ${own.rows.length}${
      own.wrong > 0 ? `, and gave ${counted(own.wrong, "wrong answer")}` : ""
    }${rival ? `; the best other method, ${rival.method.name}, solved ${rival.solved}` : ""}.`,
    ...own.solved > 0 ? contests.flatMap((contest) => placeSentence(contest, name)) : [],
    ...lost
      ? [`It ${lost}`]
      : rival && own.solved > 0
      ? ["It is the fastest on every instance that was solved."]
      : [],
  ].join(" ");
}

/** What the words in the column "origin" mean. */
export function originsSentence({ methods }: Study): string {
  const paper =
    "Dang and Lan, “Linearly Convergent First-Order Algorithms for Semi-definite Programming”";
  return methods.values().some(isAuthors)
    ? `“This work” marks the methods that the authors of this run added. The others come with lmibench, or are external solvers. The paper is ${paper}.`
    : `The origin “paper” is ${paper}. “Ours” is lmibench's own, and not in the paper.`;
}
