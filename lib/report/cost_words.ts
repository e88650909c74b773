import { type Cost, TIME } from "../analysis/costs.ts";
import type { Contest } from "../analysis/ranking.ts";
import { brief, milliseconds } from "./wording.ts";

const COUNTED_ON = {
  problem: "",
  system: " on the primal-dual system",
  unknown: " on the problem or its primal-dual system",
};

/** What follows the name of a count that is not on the problem itself. */
export function whereCounted({ cost, methods }: Pick<Contest, "cost" | "methods">): string {
  return cost === TIME ? "" : COUNTED_ON[methods[0].countsOn];
}

export function unitOf(cost: Cost): string {
  return cost === TIME ? "ms" : cost.name;
}

/** In the unit of `unitOf`. */
export function figureOf(cost: Cost, value: number): string {
  return cost === TIME ? milliseconds(value) : brief(value);
}

export function amountOf(cost: Cost, value: number): string {
  return `${figureOf(cost, value)} ${unitOf(cost)}`;
}

/** For an axis, since a figure in print has no title. */
export function whereCountedInShort(contest: Pick<Contest, "cost" | "methods">): string {
  return whereCounted(contest) === COUNTED_ON.system ? ", primal-dual system" : "";
}
