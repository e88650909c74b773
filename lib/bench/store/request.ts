import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf, unknownChoice } from "../../problem/input_error.ts";
import { checkSuite } from "../check_suite.ts";
import { type Overrides, type Plan, planSuite } from "../plan.ts";
import type { Suite } from "../suite.ts";
import { planData } from "./data_plan.ts";
import { exists } from "./read_file.ts";

/** What to run, as plain data, from which every worker makes the same plans. */
export interface Request extends Overrides {
  /** Names of built-in suites, and paths of suite files. */
  readonly suites: readonly string[];
  /** The suites that those names stand for. */
  readonly builtIn: readonly Suite[];
  readonly data: readonly string[];
  readonly gap?: number;
  readonly primalDual?: boolean;
  /** The words that start lmibench, if whole processes of it are to be timed. */
  readonly self?: readonly string[];
}

/** A plan, and the URL of the script that its users' methods come from. */
export interface SourcedPlan extends Plan {
  readonly script?: string;
}

export function isSuiteFile(word: string): boolean {
  return /\.m?[jt]s$/.test(word);
}

async function loadSuite(
  word: string,
  builtIn: readonly Suite[],
): Promise<{ suite: Suite; here?: string; script?: string }> {
  if (!isSuiteFile(word)) {
    const suite = builtIn.find(({ name }) => name === word);
    if (suite) return { suite };
    throw unknownChoice("suite", word, [...builtIn.map(({ name }) => name), "or a FILE.ts"]);
  }
  if (!exists(word)) throw new InputError(`${word}: there is no such suite file`);
  const script = pathToFileURL(resolve(word)).href;
  const loaded = await import(script).catch((error) => {
    throw new InputError(
      `${word}: cannot load it: ${messageOf(error).replace(/\s+/g, " ").slice(0, 400)}`,
    );
  });
  return { suite: checkSuite(loaded.default, word), here: dirname(resolve(word)), script };
}

export async function plansFor(
  request: Request,
  warn: (message: string) => void,
): Promise<SourcedPlan[]> {
  const loaded = await Promise.all(request.suites.map((word) => loadSuite(word, request.builtIn)));
  const [template, other] = loaded.filter(({ suite }) => !suite.instances);
  if (other || (template && request.data.length === 0)) {
    throw new InputError(
      `suite ${(other ?? template).suite.name} has no instances; one such suite can go with --data`,
    );
  }
  const plans = [
    ...loaded.filter((item) => item !== template).map(({ suite, here, script }) => ({
      ...planSuite(suite, request, here),
      script,
    })),
    ...request.data.map((path) => ({
      ...planData(path, { ...request, template: template?.suite, here: template?.here, warn }),
      script: template?.script,
    })),
  ];
  // Files of one folder make one suite, however they were named.
  return [...Map.groupBy(plans, ({ suite }) => suite)].map(([suite, alike]) => {
    const cases = alike.flatMap((plan) => plan.cases),
      clash = new Set(cases.map(({ name }) => name)).size < cases.length;
    if (alike.length === 1 || (!clash && cases.every(({ parameters }) => "file" in parameters))) {
      return { ...alike[0], cases };
    }
    throw new InputError(`two suites are called ${suite}; run them apart`);
  });
}
