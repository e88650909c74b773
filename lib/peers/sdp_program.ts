// What the three SDP programs share: finding them, their input, and the solution file of two of them.
import { Matrix } from "ml-matrix";
import { writeSdpa } from "../formats/write_sdpa.ts";
import type { Context } from "../methods/method.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import { InputError } from "../problem/input_error.ts";
import type { Multipliers } from "../problem/multipliers.ts";
import { factorOf } from "../problem/primal_dual.ts";
import { isLinearSystem, type Problem } from "../problem/problem.ts";
import { strongestCertificate } from "../verify/sharpen.ts";
import { verify } from "../verify/verify.ts";
import { type Answer, inOneGo, type Peer, type PeerInfo } from "./peer.ts";
import { type Exit, findProgram, WorkFolder } from "./process.ts";

export const INPUT = "problem.dat-s", SOLUTION = "solution.txt";

export interface Session extends Pick<Context, "problem" | "tolerance"> {
  readonly workFolder: WorkFolder;
  run(...args: string[]): Exit;
}

interface Description {
  name: string;
  summary: string;
  program: string;
  debianPackage: string;
  /** Finds the version in what the program prints, or in the names of the files that it leaves. */
  version: RegExp;
  solve(session: Session): Answer;
}

class OutOfTime extends Error {}

export function numbersIn(text: string): number[] {
  return text.split(/[\s,{}]+/).filter(Boolean).map(Number);
}

/** The point on a solution file's first line, if it is all there. */
export function pointIn(line: string | undefined, { variables }: Problem): number[] | undefined {
  const x = numbersIn(line ?? "");
  return x.length === variables ? x : undefined;
}

/** Y from its entries (block, row, column, value), counted from 1 as in the SDPA file that we wrote. */
export function multipliersFrom({ blocks }: Problem, entries: number[][]): Multipliers | undefined {
  if (!entries.every((entry) => entry.every(Number.isFinite))) return undefined;
  const byBlock = Map.groupBy(entries, ([block]) => block - 1);
  return blocks.map(({ kind, size }, k) => {
    const Y = new Matrix(size, kind === "matrix" ? size : 1);
    for (const [, i, j, value] of byBlock.get(k) ?? []) {
      if (kind === "matrix") Y.set(i - 1, j - 1, value).set(j - 1, i - 1, value);
      else Y.set((i - 1) % size, 0, Y.get((i - 1) % size, 0) + (i > size ? -value : value));
    }
    return kind === "matrix" ? factorOf(Y) : Y.to2DArray().map((row) => Float64Array.from(row));
  });
}

/** CSDP's and DSDP's solution file: x, then the entries of the slack as matrix 1 and of Y as matrix 2. */
export function readSolution(
  { workFolder, problem }: Session,
): { x?: number[]; certificate(): Multipliers | undefined } {
  const text = workFolder.read(SOLUTION),
    entries = (): number[][] => text.split("\n").slice(1).map(numbersIn);
  return {
    x: pointIn(text.slice(0, text.indexOf("\n")), problem),
    certificate: () =>
      multipliersFrom(
        problem,
        entries().filter(([matrix]) => matrix === 2).map((entry) => entry.slice(1)),
      ),
  };
}

/** Tries each setting until the verifier accepts a point or a certificate. Only that try is timed. */
export function firstAccepted<Setting>(
  session: Session,
  settings: readonly Setting[],
  attempt: (setting: Setting) => Answer,
): Answer {
  const { problem } = session, answers: Answer[] = [];
  for (const setting of settings) {
    const answer = attempt(setting), { x, certificate } = answer;
    if (x && verify(problem, x, session).feasible) return { ...answer, certificate: undefined };
    if (certificate && strongestCertificate(problem, certificate).proves === "infeasible") {
      return { ...answer, status: "infeasible", reason: undefined };
    }
    answers.push(answer);
  }
  return answers.at(-1)!;
}

export function failure({ code, output, errors, seconds }: Exit): Answer {
  const last = `${output}\n${errors}`.trim().split("\n").at(-1)!.trim().slice(0, 200);
  return {
    status: "error",
    reason: `it ended with ${code === null ? "a signal" : `code ${code}`}: ${last}`,
    seconds,
  };
}

/** These programs refuse a variable that appears nowhere, so such variables are left out. */
function withoutIdle(problem: Problem): { used: number[]; compact: Problem } {
  const used = [...new Set(problem.blocks.flatMap(({ term }) => [...new Set(term)]))].filter(
    Boolean,
  ).sort((a, b) => a - b);
  const place = new Map(used.map((term, i) => [term, i + 1]));
  const blocks = problem.blocks.map((block) => ({
    ...block,
    term: block.term.map((term) => place.get(term) ?? 0),
  }));
  return { used, compact: { variables: used.length, blocks } };
}

export function sdpProgram(
  { name, summary, program, debianPackage, version, solve }: Description,
): Peer {
  let path: string | undefined, info: PeerInfo | undefined;

  function answer(
    { problem, tolerance, timeLimit }: Pick<Context, "problem" | "tolerance" | "timeLimit">,
    seen?: Exit[],
  ): Answer {
    using workFolder = new WorkFolder();
    const { used, compact } = withoutIdle(problem);
    workFolder.write(INPUT, writeSdpa(compact).text);
    const run = (...args: string[]): Exit => {
      const exit = workFolder.run(path!, args, timeLimit);
      seen?.push({
        ...exit,
        output: exit.output + [...Deno.readDirSync(workFolder.folder)].map(({ name }) => name),
      });
      if (exit.timedOut) throw new OutOfTime();
      return exit;
    };
    try {
      const found = solve({ problem: compact, tolerance, workFolder, run }),
        x = new Float64Array(problem.variables);
      used.forEach((term, i) => x[term - 1] = found.x?.[i] ?? 0);
      return { ...found, x: found.x && x };
    } catch (error) {
      if (error instanceof OutOfTime) return { status: "time-limit", seconds: timeLimit };
      throw error;
    }
  }

  return {
    name,
    summary,
    origin: "peer",
    formulation: "nonsmooth",
    declines: (problem) => isLinearSystem(problem) ? "it is run on LMIs only" : undefined,
    load() {
      if (info) return info;
      path = findProgram(program);
      if (!path) {
        throw new InputError(
          `${name} needs ${program} on PATH; on Debian: apt-get install ${debianPackage} libopenblas0-pthread`,
        );
      }
      const trivial = new BlockBuilder("matrix", 1), seen: Exit[] = [];
      trivial.add(1, 0, 0, 1);
      for (let i = 0; i < 3; i++) {
        answer({
          problem: { variables: 1, blocks: [trivial.build()] },
          tolerance: 1e-6,
          timeLimit: 10,
        }, seen);
      }
      return info = {
        version: seen.map(({ output }) => version.exec(output)?.[1]).find(Boolean) ?? "unknown",
        startupSeconds: Number(Math.min(...seen.map(({ seconds }) => seconds)).toPrecision(3)),
      };
    },
    iterate: inOneGo(answer),
  };
}
