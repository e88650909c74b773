// A run is published, and the folders of its author's machine are nobody else's business.
import type { RunRecord } from "./run_record.ts";

const SIGNS = String.raw`\s/\\'"\`:;,<>|`;
const WORD = `[^${SIGNS}()[\\]]+`;
/** A folder's name may have a few spaces, but a file's ending, a full stop or a flag closes the path. */
const FOLDER = String.raw`(?:[^${SIGNS}]+(?<!\.|\.[A-Za-z][\w-]*) (?!-\S|\S*=)){0,4}[^${SIGNS}]+`;
const FOLDERS = String.raw`(?:${FOLDER}[\\/]+)`;
const ROOT = String.raw`(?:file:///(?:[A-Z]:/)?|(?<=^|[\s'"\`=,;<([{]|:(?!//)|\s-[A-Z])/)`;
const PATH = new RegExp(
  [
    // Between quotes, as Python and a shell show it, a path may have any sign.
    String.raw`(?<=(['"]))/[^\s/'"][^/'"\n]*/(?:[^/'"\n]+/)*(?<name>[^/'"\n]*)(?=\1)`,
    `${ROOT}(?:${FOLDER}/+)+(?<name>${WORD})?`,
    String.raw`\b[A-Z]:[\\/]+${FOLDERS}+(?<name>${WORD})?`,
  ].join("|"),
  "g",
);
/** The last name in this path is a person's. */
const HOME = /^(file:\/*)?(\w:)?[\\/]+(home|Users)[\\/]+[^\\/]+$/;

/** The absolute paths in a text, as far as their form shows. */
export function pathsIn(text: string): string[] {
  return text.match(PATH) ?? [];
}

/**
 * What leaves of each absolute path in a text only the file's name. `folders` are known to be this
 * machine's, and are found whatever their names and whatever stands before them.
 */
export function pathRemover(folders: readonly string[] = []): (text: string) => string {
  const spellings = folders.filter((folder) => /[^\\/:][\\/]+[^\\/]/.test(folder))
    .flatMap((folder) => [folder, encodeURI(folder.toWellFormed())])
    .sort((a, b) => b.length - a.length).map(RegExp.escape);
  const known = spellings.length > 0 &&
    new RegExp(`(?:file://)?(?:${spellings.join("|")})(?:([\\\\/]+${FOLDERS}*)|(?![\\w-]))`, "g");
  return (text) =>
    !/[\\/]/.test(text)
      ? text
      : (known ? text.replace(known, (_, within) => within ? "" : ".") : text)
        .replace(PATH, (path, ...rest) => HOME.test(path) ? "~" : rest.at(-1).name || ".");
}

function withTexts<Value>(value: Value, change: (text: string) => string): Value {
  if (typeof value === "string") return change(value) as Value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withTexts(item, change)) as Value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [change(key), withTexts(item, change)]),
  ) as Value;
}

/** The run with no absolute path in any of its texts. */
export function withoutPaths(run: RunRecord, folders: readonly string[] = []): RunRecord {
  const { inputs, ...described } = run.manifest;
  // The command of an earlier release tells which folders were its author's.
  const told = pathsIn(described.command).map((path) => path.replace(/[^\\/]*$/, "").slice(0, -1));
  const remove = pathRemover([...folders, ...told.filter((path) => !path.startsWith("file:"))]);
  // A path among a grid's or a family's values is part of a name, and names must stay apart.
  const names = new Set([
    ...described.methods.map(({ name }) => name),
    ...described.instances.map(({ instance }) => instance),
  ]);
  const renamed = new Map(
    [...Map.groupBy(names, remove)].flatMap(([short, alike]) =>
      alike.map((name, k) => [name, k === 0 ? short : `${short}-${k + 1}`])
    ),
  );
  const change = (text: string): string => renamed.get(text) ?? remove(text);
  const isRenamed = [...renamed].some(([name, short]) => name !== short);
  return {
    ...run,
    ...isRenamed && withTexts({ timings: run.timings, traces: run.traces }, change),
    manifest: { ...withTexts(described, change), ...inputs && { inputs } },
    results: withTexts(run.results, change),
  };
}
