// Plans with problem files: those of `--data`, and those that a suite names.
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../problem/input_error.ts";
import { DEFAULT_MAX_ITERATIONS } from "../../solve/driver.ts";
import { type Overrides, type Plan, planCases, planSuite } from "../plan.ts";
import { ALL_PEERS, USUAL } from "../roster.ts";
import type { Suite } from "../suite.ts";
import { casesOfFiles, folderOfAll, type Posing } from "./file_cases.ts";
import { findFiles, type FoundFile, refuseUnfetched } from "./find_files.ts";

export { DEFAULT_GAP } from "./file_cases.ts";

/** Most first-order methods stall on real problems, so they get less rope than in a suite. */
export const DATA_LIMITS = { maxIterations: 5000, timeLimit: 60 } as const;

export interface FileOptions extends Overrides, Omit<Posing, "optimizes"> {}

export interface DataOptions extends FileOptions {
  /** A suite with no instances of its own, which lends its methods and settings, and its folder. */
  readonly template?: Suite;
  readonly here?: string;
}

function posingOf(suite: Suite | undefined, { task, gap, primalDual, warn }: FileOptions): Posing {
  const optimizes = (task ?? suite?.task) === "optimize";
  const ownGap = optimizes || primalDual ? undefined : suite?.gap;
  return { optimizes, gap: gap ?? ownGap, primalDual, warn };
}

/** A plan for the files of one `--data`, each at its level near the optimum. It is named after their folder. */
export function planData(word: string, options: DataOptions): Plan {
  const files = findFiles(word, "."), posing = posingOf(options.template, options);
  refuseUnfetched(files, word);
  const { cases, summary } = casesOfFiles(files, posing);
  const suite = {
    methods: [...USUAL, "auto", ALL_PEERS],
    ...DATA_LIMITS,
    ...posing.optimizes && { maxIterations: DEFAULT_MAX_ITERATIONS },
    ...options.template,
    name: basename(folderOfAll(files)),
    summary,
  };
  return planCases(suite, cases, options, options.here);
}

/** The files that the suite in the file `source` names. */
export function filesOfSuite({ files = [] }: Suite, source: string): FoundFile[] {
  return files.flatMap((word, index) => {
    try {
      return findFiles(word, dirname(source));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${source}: files[${index}]: ${error.message}`);
    }
  });
}

/** A plan for the suite in the file `source`, with its instances and then its files. */
export function planSuiteFile(suite: Suite, source: string, options: FileOptions): Plan {
  const plan = planSuite(suite, options, dirname(resolve(source)));
  if (!suite.files) return plan;
  const files = filesOfSuite(suite, source), taken = plan.cases.map(({ name }) => name);
  refuseUnfetched(files, source);
  const { cases, summary } = casesOfFiles(files, posingOf(suite, options), taken);
  return {
    ...plan,
    summary: plan.summary || (suite.instances ? "" : summary),
    cases: [...plan.cases, ...cases],
  };
}
