// Takes a run's sources and data as they are at its start, and gives each a place that tells nothing of this machine.
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isFile } from "../../peers/find_program.ts";
import { isOutside } from "../../peers/peer.ts";
import type { Copies, Inputs } from "../inputs.ts";
import type { Plan } from "../plan.ts";
import { copyFiles, type Found, type Limits } from "./copy_files.ts";
import { filesOfSuite } from "./data_plan.ts";
import { findFiles, type FoundFile } from "./find_files.ts";
import { isFolder, isWithin } from "./inspect.ts";
import { filesOf, isSuiteFile, loadSuiteFile, type Request } from "./request.ts";
import { Sources } from "./sources.ts";

const PUBLIC_FOLDER = "public";

export interface Keeping extends Limits {
  /** Files and folders that the sources need, and do not show. */
  readonly keep: readonly string[];
}

export interface Taken {
  readonly inputs: Inputs;
  readonly copies: Copies;
  /** Where each of the files is on this machine, by its path in `inputs`. */
  readonly places: ReadonlyMap<string, string>;
  /** What the author should know before publishing. */
  readonly warnings: readonly string[];
}

/** A folder on this machine, and its place in the run. */
type Mount = readonly [folder: string, place: string];

const placeIn = ([folder, place]: Mount, path: string): string =>
  join(place, relative(folder, path)).replaceAll(sep, "/");

const numbered = (name: string, before: number): string => before > 0 ? name + (before + 1) : name;

/** A folder of data keeps its name, which is its suite's. */
function dataMounts(): (path: string) => Mount {
  const mounts: Mount[] = [];
  return (path) => {
    let folder = resolve(path);
    while (!isFolder(folder)) folder = dirname(folder);
    const name = basename(folder), alike = mounts.filter(([other]) => basename(other) === name);
    const mount = alike.find(([other]) => other === folder) ??
      [folder, `${numbered("data", alike.length)}/${name}`];
    if (!alike.includes(mount)) mounts.push(mount);
    return mount;
  };
}

function sourcesOf(request: Request, plans: readonly Plan[], keep: readonly string[]): Sources {
  const sources = new Sources();
  for (const path of filesOf(request)) sources.addScript(resolve(path));
  for (const word of keep) sources.addNamed(word);
  for (const method of new Set(plans.flatMap(({ methods }) => methods))) {
    if (isOutside(method) && method.mentioned) sources.addCommand(method.mentioned());
  }
  return sources;
}

function warningsOf({ withheld, distant, files }: Sources): string[] {
  return [
    ...[...withheld].map((path) =>
      `${
        relative(".", path)
      } looks like a secret, and is not kept; if it is none, name it with --keep`
    ),
    ...[...distant.difference(files)].map((path) =>
      `${path} is named by an absolute path, which no other machine has; name it from the suite's folder, so that the run can be repeated`
    ),
  ];
}

export async function takeInputs(
  request: Request,
  plans: readonly Plan[],
  keeping: Keeping,
  repeats?: number,
): Promise<Taken> {
  const sources = sourcesOf(request, plans, keeping.keep), dataMount = dataMounts();
  const given = request.data.map((word) => ({ word, files: findFiles(word, ".") }));
  const named = (await Promise.all(
    request.suites.filter(isSuiteFile).map(async (path) =>
      filesOfSuite((await loadSuiteFile(path, request.builtIn, () => {})).suite, path)
    ),
  )).flat();
  // Collections are beside the suite that names them, unless they have a folder of their own.
  const areApart = Boolean(Deno.env.get("LMIBENCH_PUBLIC_DATA")) ||
    given.some(({ files }) => files[0].entry);
  const publicMount = ({ path, entry }: FoundFile): Mount | undefined =>
    entry && areApart ? [dirname(path), `${PUBLIC_FOLDER}/${entry.collection}`] : undefined;
  for (const file of named) {
    const path = resolve(file.path);
    if (!publicMount(file) && !sources.reaches(path)) sources.distant.add(dirname(path));
  }

  const { roots } = sources;
  const inSources = (path: string): string | undefined => {
    const k = roots.findIndex((root) => isWithin(path, root));
    return k < 0 ? undefined : [numbered("source", k), ...sources.wayTo(path, roots[k])].join("/");
  };
  const ofSource = (path: string): string => inSources(path)!;
  const sourceMount = (file: string): Mount | undefined =>
    inSources(file) ? [dirname(file), ofSource(dirname(file))] : undefined;
  const found = new Map<string, Found>(
    Array.from(sources.files, (place) => [ofSource(place), { place, role: "source" }]),
  );
  const cases = Map.groupBy(plans.flatMap(({ cases }) => cases), ({ path }) => path);
  const addData = (file: FoundFile, mount: Mount): void => {
    for (const { path, optimaPath, solutionPath, origin } of cases.get(resolve(file.path)) ?? []) {
      for (const place of [path, optimaPath, solutionPath]) {
        if (!place || !isFile(place)) continue;
        found.set(placeIn(mount, place), { place, role: "data", ...place === path && { origin } });
      }
    }
  };
  for (const file of named) {
    addData(file, publicMount(file) ?? sourceMount(file.path) ?? dataMount(file.path));
  }
  const data = given.map(({ word, files }) => {
    for (const file of files) addData(file, publicMount(file) ?? dataMount(word));
    return files[0].entry ? word : placeIn(dataMount(word), word);
  });

  const { files, copies } = copyFiles(found, keeping);
  const { task, methods, tolerances, maxIterations, timeLimit, gap, primalDual } = request;
  return {
    inputs: {
      request: {
        suites: request.suites.map((word) => isSuiteFile(word) ? ofSource(word) : word),
        lenders: (request.lenders ?? []).map(ofSource),
        data,
        folder: inSources("."),
        publicFolder: files.some(({ path }) => isWithin(path, PUBLIC_FOLDER))
          ? PUBLIC_FOLDER
          : undefined,
        ...{ task, methods, tolerances, maxIterations, timeLimit, gap, primalDual, repeats },
        constants: request.constants,
        precondition: request.precondition,
        kernels: request.kernels,
      },
      files,
      library: Array.from(sources.library, ([path, module]) => ({ path: ofSource(path), module })),
      programs: Array.from(sources.programs, ofSource),
      unread: [],
      withheld: Array.from(sources.withheld, ofSource),
    },
    copies,
    places: new Map(Array.from(found, ([path, { place }]) => [path, place])),
    warnings: warningsOf(sources),
  };
}
