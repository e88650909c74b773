import { CALLS, TIME } from "../../analysis/costs.ts";
import { tuned } from "../../analysis/grids.ts";
import { dataProfiles, performanceProfiles, type Profile } from "../../analysis/profiles.ts";
import { type Contest, contestsOf, type TestSet } from "../../analysis/ranking.ts";
import { whereCounted, whereCountedInShort } from "../cost_words.ts";
import { listed } from "../wording.ts";
import { channels, type Chart, type Datum, logAxis, methodsOf, round, tooltip } from "./chart.ts";
import type { Looks } from "./looks.ts";

/** A curve keeps about this many steps, which is finer than a screen shows. */
const MOST_STEPS = 120;

function stepValues(profiles: Profile[], unit: number, from?: number): Datum[] {
  const ends = profiles.flatMap(({ steps }) =>
    steps.length > 0 ? [steps[0].at, steps.at(-1)!.at] : []
  );
  const [least, most] = [from ?? Math.min(...ends) / 1.3, Math.max(...ends) * 1.3];
  return profiles.flatMap(({ method, steps }) => {
    const stride = Math.ceil(steps.length / MOST_STEPS),
      kept = steps.filter((_, i) => i % stride === 0 || i === steps.length - 1);
    const points = [...kept[0]?.at === least ? [] : [{ at: least, share: 0 }], ...kept, {
      at: most,
      share: steps.at(-1)?.share ?? 0,
    }];
    return points.map(({ at, share }) => ({ method, at: round(at * unit), share: round(share) }));
  });
}

function profileChart(
  looks: Looks,
  values: Datum[],
  words: { title: string; caption: string; axis: string },
): Chart {
  const methods = methodsOf(values), { color, strokeDash } = channels(looks, methods);
  const share = {
    field: "share",
    title: "share of instances solved",
    type: "quantitative",
    scale: { domain: [0, 1] },
    axis: { format: "%", tickCount: 5 },
  };
  return {
    ...words,
    methods,
    spec: {
      data: { values },
      encoding: {
        x: logAxis("at", words.axis, { padding: 0 }),
        y: share,
        color,
        tooltip: tooltip({ at: words.axis, share: "share solved" }),
      },
      layer: [{ mark: { type: "line", interpolate: "step-after" }, encoding: { strokeDash } }, {
        mark: { type: "circle", size: 90, opacity: 0 },
      }],
    },
  };
}

function chartsBy(contest: Contest, { methods }: TestSet, looks: Looks): Chart[] {
  const { cost, instances } = contest, absolute = dataProfiles(contest), byTime = cost === TIME;
  if (instances.length < 2 || absolute.every(({ steps }) => steps.length === 0)) return [];
  const name = cost === CALLS ? "oracle calls" : cost.name, where = whereCounted(contest);
  const onAxis = whereCountedInShort(contest);
  const others = methods.filter((method) => !contest.methods.includes(method));
  const left = others.length > 0
    ? ` Left out, for want of a comparable count: ${listed(others.map(({ name }) => name), 8)}.`
    : "";
  const data = profileChart(looks, stepValues(absolute, byTime ? 1000 : 1), {
    title: `Data profile by ${name}${where}`,
    axis: byTime ? "budget in ms" : `budget of ${name}${onAxis}`,
    caption:
      `The share of instances that a method solves within a budget. Higher is better. A curve does not depend on the other methods.${left}`,
  });
  if (absolute.length < 2) return [data];
  const performance = profileChart(looks, stepValues(performanceProfiles(contest), 1, 1), {
    title: `Performance profile by ${name}${where}`,
    axis: `${name} over the best${onAxis || " method's"}`,
    caption:
      `At the left edge, the share of instances on which a method was best; at the right edge, the share that it solved at all. Higher is better.${left}`,
  });
  return [performance, data];
}

export function solvedInTimeChart(testSet: TestSet, looks: Looks): Chart {
  return profileChart(looks, stepValues(dataProfiles({ ...testSet, cost: TIME }), 1), {
    title: "How many are solved within a given time",
    axis: "seconds for each problem",
    caption: "Higher is better. Start-up is left out of every solver's time.",
  });
}

/** A grid has one line, that of its best setting. */
export function profileCharts(testSet: TestSet, looks: Looks): Chart[] {
  const shown = tuned(testSet);
  return contestsOf(shown).flatMap((contest) => chartsBy(contest, shown, looks));
}
