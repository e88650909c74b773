import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { KernelChoice } from "../../linalg/native/kernel_choice.ts";
import { InputError, unknownChoice } from "../../problem/input_error.ts";
import { takesPreconditioner } from "../../precondition/drive_scaled.ts";
import { checkSuite } from "../check_suite.ts";
import { placedMessageOf } from "../place_of_error.ts";
import type { Overrides, Plan } from "../plan.ts";
import { type Listed, USUAL } from "../roster.ts";
import type { Suite } from "../suite.ts";
import { planData, planSuiteFile } from "./data_plan.ts";
import { exists } from "./read_file.ts";

/** What to run, as plain data, from which every worker makes the same plans. */
export interface Request extends Omit<Overrides, "borrowed"> {
  /** Names of built-in suites, and paths of suite files. */
  readonly suites: readonly string[];
  /** The suites that those names stand for. */
  readonly builtIn: readonly Suite[];
  /** Files whose methods join every suite. */
  readonly lenders?: readonly string[];
  readonly data: readonly string[];
  readonly gap?: number;
  readonly primalDual?: boolean;
  /** The words that start lmibench, if whole processes of it are to be timed. */
  readonly self?: readonly string[];
}

/** A plan, and the URLs of the scripts that its users' methods come from. */
export interface SourcedPlan extends Plan {
  readonly scripts: readonly string[];
}

export function isSuiteFile(word: string): boolean {
  return /\.m?[jt]s$/.test(word);
}

/** The user's scripts that a request names. */
export function filesOf({ suites, lenders = [] }: Pick<Request, "suites" | "lenders">): string[] {
  return [...suites.filter(isSuiteFile), ...lenders];
}

interface Loaded {
  readonly suite: Suite;
  readonly here: string;
  /** Its file, as it was named and as a URL. */
  readonly path?: string;
  readonly script?: string;
}

type Warn = (message: string) => void;

function builtInSuite(word: string, builtIn: readonly Suite[]): Suite {
  const suite = builtIn.flatMap((whole) => [whole, ...whole.parts ?? []])
    .find(({ name }) => name === word);
  if (suite) return suite;
  if (exists(word) || /\.(dat-s|dat|sdpa|mps|cbf|mat|json|gz)$/i.test(word)) {
    throw new InputError(
      `${word} is no suite; problem files and their folders go after --data, as in: bench --data ${word}`,
    );
  }
  throw unknownChoice("suite", word, [...builtIn.map(({ name }) => name), "or a FILE.ts"]);
}

function extended(
  { extends: name, ...own }: Suite,
  builtIn: readonly Suite[],
  file: string,
): Suite {
  if (name === undefined) return own;
  const base = builtIn.find((suite) => suite.name === name);
  if (base) return { ...base, ...own, methods: [...base.methods ?? USUAL, ...own.methods ?? []] };
  throw new InputError(
    `${file}: extends: ${unknownChoice("suite", name, builtIn.map(({ name }) => name)).message}`,
  );
}

export async function loadSuiteFile(
  path: string,
  builtIn: readonly Suite[],
  warn: Warn,
): Promise<Loaded> {
  if (!exists(path)) throw new InputError(`${path}: there is no such suite file`);
  const script = pathToFileURL(resolve(path)).href;
  const loaded = await import(script).catch((error) => {
    throw new InputError(
      `${path}: cannot load it: ${placedMessageOf(error).replace(/\s+/g, " ").slice(0, 400)}`,
    );
  });
  return {
    suite: extended(checkSuite(loaded.default, path, warn), builtIn, path),
    here: dirname(resolve(path)),
    path,
    script,
  };
}

export async function plansFor(request: Request, warn: Warn): Promise<SourcedPlan[]> {
  // A suite's own code may call `solve`, and must make the same instances on every machine.
  KernelChoice.portable().adopt();
  const { builtIn, data } = request;
  const loaded = await Promise.all(
    request.suites.flatMap((word): (Loaded | Promise<Loaded>)[] => {
      if (isSuiteFile(word)) return [loadSuiteFile(word, builtIn, warn)];
      const whole = builtInSuite(word, builtIn);
      return [whole, ...whole.parts ?? []].map((suite) => ({ suite, here: "." }));
    }),
  );
  const [template, other] = loaded.filter(({ suite }) => !suite.instances && !suite.files);
  if (other || (template && loaded.length + data.length === 1)) {
    throw new InputError(
      `suite ${
        (other ?? template).suite.name
      } has no instances and no files; one such suite can go with other suites or with --data`,
    );
  }
  const lenders = await Promise.all((request.lenders ?? []).map(async (path) => {
    const lender = await loadSuiteFile(path, builtIn, warn);
    if (!lender.suite.methods) throw new InputError(`${path}: it has no methods to lend`);
    return lender;
  }));
  const from = (...files: (Loaded | undefined)[]): { borrowed: Listed[]; scripts: string[] } => ({
    borrowed: files.flatMap((file) =>
      file ? { methods: file.suite.methods ?? [], here: file.here } : []
    ),
    scripts: files.flatMap((file) => file?.script ?? []),
  });
  const { name: _, summary: __, methods: ___, ...settings } = template?.suite ?? {};
  const ofSuites = loaded.filter((item) => item !== template).map((own) => ({
    ...planSuiteFile(
      { ...own.suite, ...settings },
      own.path ?? own.suite.name,
      { ...request, ...from(template, ...lenders), warn },
    ),
    scripts: from(own, template, ...lenders).scripts,
  }));
  const ofData = data.map((word) => ({
    ...planData(word, {
      ...request,
      ...from(...lenders),
      template: template?.suite,
      here: template?.here,
      warn,
    }),
    scripts: from(template, ...lenders).scripts,
  }));
  const plans = [...ofSuites, ...ofData];
  const posing = request.primalDual ? "--primal-dual" : request.gap !== undefined && "--gap";
  if (posing && !plans.some(({ cases }) => cases.some(({ path }) => path))) {
    throw new InputError(`${posing} goes with --data, or with a suite's files`);
  }
  if (request.constants && !plans.some(({ settings }) => settings.constants)) {
    warn("--constants changes nothing when optimising");
  }
  if (request.precondition && !plans.some(({ methods }) => methods.some(takesPreconditioner))) {
    warn("--precondition changes nothing, as these solvers scale the data for themselves");
  }
  // The data of one folder make one suite, however they were named.
  return [...Map.groupBy(plans, ({ suite }) => suite)].map(([suite, alike]) => {
    const cases = alike.flatMap((plan) => plan.cases),
      clash = new Set(cases.map(({ name }) => name)).size < cases.length;
    if (alike.length === 1 || (!clash && alike.every((plan) => ofData.includes(plan)))) {
      return { ...alike[0], cases };
    }
    throw new InputError(`two suites are called ${suite}; run them apart`);
  });
}
