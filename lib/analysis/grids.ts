// The settings of a method's grid, and the best of them on a test set.
import { isSolved, sortedBy } from "../bench/rows.ts";
import type { Cost, Entrant } from "./costs.ts";
import {
  among,
  contestsOf,
  type Placing,
  placings,
  ruleOf,
  type TestSet,
  testSetsOf,
} from "./ranking.ts";
import type { Study } from "./study.ts";

export type Value = number | string;

export interface Grid {
  readonly name: string;
  /** The first cost that compares all of its settings. */
  readonly cost: Cost;
  readonly shift: number;
  /** The best first. */
  readonly settings: readonly Placing[];
  /** The values of each parameter that has several, in order. */
  readonly axes: ReadonlyMap<string, readonly Value[]>;
}

export function valuesOf({ method }: Placing): Readonly<Record<string, Value>> {
  return method.grid!.parameters;
}

function inOrder(values: readonly Value[]): Value[] {
  const numbers = values.filter((value) => typeof value === "number").sort((a, b) => a - b);
  return [...numbers, ...sortedBy(values.filter((value) => typeof value === "string"), String)];
}

/** Runs that are overlaid may each have another grid under one name. */
function keyOf({ grid }: Entrant): string {
  return JSON.stringify([grid!.name, Object.keys(grid!.parameters).sort()]);
}

/** The grids of which several settings ran. */
export function gridsOf(testSet: TestSet): Grid[] {
  const groups = Map.groupBy(testSet.methods.filter(({ grid }) => grid), keyOf);
  return [...groups.values()].filter(({ length }) => length > 1).map((own) => {
    // A setting that solves nothing may show no counts, and is charged the penalty in any cost.
    const solves = (method: Entrant): boolean =>
      testSet.instances.some((rows) => isSolved(rows[testSet.methods.indexOf(method)]));
    const solving = own.some(solves) ? own.filter(solves) : own;
    const working = among(testSet, (method) => solving.includes(method));
    const { cost } = contestsOf(working).find(({ methods }) =>
      methods.length === working.methods.length
    )!;
    const contest = { ...among(testSet, (method) => own.includes(method)), cost };
    const { shift } = ruleOf(contest);
    const settings = placings(contest, { shift, failures: "penalty", chargesSpent: true });
    const axes = Object.keys(valuesOf(settings[0])).map((parameter) =>
      [parameter, inOrder([...new Set(settings.map((one) => valuesOf(one)[parameter]))])] as const
    );
    return {
      name: own[0].grid!.name,
      cost,
      shift,
      settings,
      axes: new Map(axes.filter(([, values]) => values.length > 1)),
    };
  });
}

/** The names of each grid's settings, the best first. */
export function ordersOfMerit(testSet: TestSet): string[][] {
  return gridsOf(testSet).map(({ settings }) => settings.map(({ method }) => method.name));
}

/** The settings that are the best of their grid on no test set. */
export function lesserSettings(study: Study): Set<string> {
  const orders = testSetsOf(study).flatMap(ordersOfMerit);
  return new Set(orders.flat()).difference(new Set(orders.map(([best]) => best)));
}

export function tunedName(name: string): string {
  return `${name} (tuned on these instances)`;
}

/**
 * The test set with each grid's best setting in place of all, under a name that says how it was
 * chosen. Twenty tries against another method's one would be no fair contest.
 */
export function tuned(testSet: TestSet, grids: readonly Grid[] = gridsOf(testSet)): TestSet {
  const open = grids.map(({ settings }) => settings.map(({ method }) => method));
  const others = new Set(open.flatMap((own) => own.slice(1)).map(({ name }) => name));
  const best = new Set(
    open.filter((own) => !own.every(({ isPicked }) => isPicked)).map(([{ name }]) => name),
  );
  const nameOf = (name: string): string => best.has(name) ? tunedName(name) : name;
  const { methods, instances } = among(
    testSet,
    ({ name, isPicked }) => isPicked || !others.has(name),
  );
  return {
    ...testSet,
    methods: methods.map((method) =>
      best.has(method.name)
        ? { ...method, name: tunedName(method.name), standsFor: method.grid!.name }
        : method
    ),
    instances: instances.map((rows) => rows.map((row) => ({ ...row, method: nameOf(row.method) }))),
  };
}
