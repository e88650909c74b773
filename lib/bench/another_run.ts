import type { Manifest } from "./manifest.ts";
import { instanceKey } from "./rows.ts";

const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/**
 * What an old run has that a new one does not repeat, if anything. A suite whose methods, sweeps or
 * settings were edited is still the same suite.
 */
export function whatIsLost(old: Manifest, now: Manifest): string | undefined {
  const tasks = new Map(now.suites.map(({ name, task }) => [name, task]));
  const scripts = now.inputs?.request.suites.map(nameOf);
  const hashes = new Map(now.instances.map((item) => [instanceKey(item), item.hash]));
  const methods = new Set(now.methods.map(({ name }) => name));
  const shardOf = ({ shard }: Manifest): string => `${shard?.index}/${shard?.count}`;
  const isDisjoint = <Item>(items: readonly Item[], isShared: (item: Item) => boolean): boolean =>
    items.length > 0 && !items.some(isShared);
  if (old.suites.some(({ name }) => !tasks.has(name))) return "another suite";
  if (old.suites.some(({ name, task }) => tasks.get(name) !== task)) return "another task";
  if (scripts && old.inputs?.request.suites.some((path) => !scripts.includes(nameOf(path)))) {
    return "another suite file";
  }
  if (now.shard && shardOf(old) !== shardOf(now)) return "other shards";
  const files = old.instances.filter(({ parameters }) => "file" in parameters);
  if (files.some((item) => hashes.get(instanceKey(item)) !== item.hash)) return "other data";
  if (isDisjoint(old.instances, (item) => hashes.has(instanceKey(item)))) return "other instances";
  if (isDisjoint(old.methods, ({ name }) => methods.has(name))) return "other methods";
  // A flag narrows a run for the moment, where an edit to the suite is meant to last.
  const flags = now.inputs?.request;
  if (flags?.methods && old.methods.some(({ name }) => !methods.has(name))) return "more methods";
  const lacks = (tolerance: number): boolean => flags?.tolerances?.includes(tolerance) === false;
  if (old.suites.some(({ tolerance, tolerances = [tolerance] }) => tolerances.some(lacks))) {
    return "other tolerances";
  }
  if (Boolean(old.blas) !== Boolean(now.blas)) return `${old.blas ? "native" : "portable"} kernels`;
  if (Boolean(old.inputs?.request.precondition) !== Boolean(flags?.precondition)) {
    return flags?.precondition ? "no preconditioning" : "preconditioning";
  }
}
