import { InputError } from "../problem/input_error.ts";
import type { Inputs } from "./inputs.ts";
import type { Manifest } from "./manifest.ts";
import { instanceKey, rowKey, sortedBy, sortedRows } from "./rows.ts";
import type { RunRecord } from "./run_record.ts";

export interface NamedRun extends RunRecord {
  readonly folder: string;
}

function checkShards(shards: readonly NamedRun[]): NonNullable<Manifest["shard"]> {
  const first = shards[0].manifest.shard, folders = new Map<number, string>();
  for (const { folder, manifest: { shard } } of shards) {
    if (!shard) throw new InputError(`${folder} is not a shard: it was run without --shard`);
    if (shard.count !== first!.count) {
      throw new InputError(
        `${folder} is one of ${shard.count} shards, but ${shards[0].folder} is one of ${
          first!.count
        }`,
      );
    }
    if (shard.plan !== first!.plan) {
      throw new InputError(
        `${folder} does not match ${
          shards[0].folder
        }: their suites, methods, settings or code differ, or their kernels`,
      );
    }
    if (folders.has(shard.index)) {
      throw new InputError(
        `shard ${shard.index} is given twice: ${folders.get(shard.index)} and ${folder}`,
      );
    }
    folders.set(shard.index, folder);
  }
  const missing = Array.from({ length: first!.count }, (_, i) => i + 1).filter((index) =>
    !folders.has(index)
  );
  if (missing.length > 0) {
    throw new InputError(`of ${first!.count} shards, these are missing: ${missing.join(", ")}`);
  }
  return first!;
}

/** The files that every shard has. One that any shard left out is left out. */
function commonInputs(shards: readonly NamedRun[]): Inputs | undefined {
  const [first, ...others] = shards.map(({ manifest }) => manifest.inputs);
  if (!first || others.includes(undefined)) return undefined;
  const byPath = others.map((inputs) => new Map(inputs!.files.map((file) => [file.path, file])));
  const files = first.files.flatMap((file) => {
    const alike = byPath.map((own) => own.get(file.path));
    const k = alike.findIndex((other) => other && other.sha256 !== file.sha256);
    if (k >= 0) {
      throw new InputError(
        `${shards[k + 1].folder} does not match ${
          shards[0].folder
        }: ${file.path} changed between them`,
      );
    }
    // A shard drops a data file that turns out to be no problem.
    if (file.role === "data" && alike.includes(undefined)) return [];
    return alike.find((other) => other?.omitted) ?? file;
  });
  const unread = new Set([first, ...others].flatMap((inputs) => inputs!.unread));
  return { ...first, files, unread: [...unread] };
}

/** The run that the shards make together. Its results are those of the same run in one piece. */
export function mergeShards(shards: readonly NamedRun[]): RunRecord {
  const { command } = checkShards(shards), manifests = shards.map(({ manifest }) => manifest);
  const instances = new Map<string, Manifest["instances"][number]>();
  for (const { folder, manifest } of shards) {
    for (const item of manifest.instances) {
      if ((instances.get(instanceKey(item)) ?? item).hash !== item.hash) {
        throw new InputError(`${folder} ran another ${item.instance} than an earlier shard did`);
      }
      instances.set(instanceKey(item), item);
    }
  }
  const results = sortedRows(shards.flatMap((shard) => shard.results));
  const traces = Map.groupBy(shards.flatMap((shard) => shard.traces), rowKey);
  const cpus = new Set(manifests.map(({ machine }) => machine.cpu));
  return {
    manifest: {
      ...manifests[0],
      machine: { ...manifests[0].machine, cpu: [...cpus].join(" and ") },
      command,
      shard: undefined,
      inputs: commonInputs(shards),
      rows: results.length,
      reusedRows: manifests.reduce((sum, { reusedRows }) => sum + reusedRows, 0),
      sharedMachine: manifests.some(({ sharedMachine }) => sharedMachine),
      methods: manifests[0].methods.map((method) =>
        manifests.flatMap(({ methods }) => methods).find(({ name, versions }) =>
          name === method.name && versions
        ) ?? method
      ),
      instances: sortedBy(instances.values(), instanceKey),
    },
    results,
    timings: sortedRows(shards.flatMap((shard) => shard.timings)),
    traces: results.flatMap((row) => traces.get(rowKey(row)) ?? []),
  };
}
