import { basename } from "node:path";
import { instanceKey, type Measurement } from "../rows.ts";
import type { Schedule, Shard } from "../workers/schedule.ts";
import type { Taken } from "./take_inputs.ts";

/**
 * A file that stood among the problems, and was tried and is none, may be anything. It is dropped.
 * If a suite or the request names it, its path stays, since they would miss it.
 */
export function withoutUnread(
  taken: Taken,
  { plans, tasks }: Schedule,
  measurements: readonly Measurement[],
  shard?: Shard,
): Taken {
  const { inputs, copies, places } = taken;
  const measured = new Set(measurements.map(({ result }) => instanceKey(result)));
  const tried = new Set<string | undefined>(), read = new Set<string | undefined>();
  for (const [{ plan, item }] of tasks(shard)) {
    const { suite, cases } = plans[plan], { name: instance, path } = cases[item];
    (measured.has(instanceKey({ suite, instance })) ? read : tried).add(path);
  }
  const failed = tried.difference(read),
    isDropped = (path: string): boolean => failed.has(places.get(path));
  if (failed.size === 0) return taken;
  const texts = inputs.files.filter(({ role }) => role === "source")
    .map(({ path }) => new TextDecoder().decode(copies.get(path)));
  const isNamed = (path: string): boolean =>
    inputs.request.data.includes(path) || texts.some((text) => text.includes(basename(path)));
  return {
    ...taken,
    inputs: {
      ...inputs,
      files: inputs.files.filter(({ path }) => !isDropped(path)),
      unread: [...places.keys()].filter((path) => isDropped(path) && isNamed(path)),
    },
    copies: new Map([...copies].filter(([path]) => !isDropped(path))),
  };
}
