import type { Claim, Context, Method, Task } from "../methods/method.ts";
import { Trials } from "./trials.ts";

/** What the manifest records of a solver outside lmibench. */
export interface PeerInfo {
  readonly version: string;
  /** How long its process takes on a trivial problem. This is not counted in its times. */
  readonly startupSeconds?: number;
  /** The BLAS that it calls. Its kernel, which depends on the processor, can decide a close run. */
  readonly blas?: { readonly library: string; readonly kernel?: string };
}

/** What a user's command refers to. */
export interface Mentioned {
  /** Absolute paths, as they are spelt. Not all need be there. */
  readonly paths: readonly string[];
  /** Python code in its words. */
  readonly code: readonly string[];
}

/** A solver that runs in one go, behind the method interface. */
export interface Peer extends Method {
  /** Gets it ready. If it is missing, this throws an InputError that says how to install it. */
  load(): PeerInfo | Promise<PeerInfo>;
  /** The contents of the files that a command names, so that a change in one makes its rows run again. */
  files?(): Uint8Array[];
  mentioned?(): Mentioned;
}

export function isPeer(method: Method): method is Peer {
  return method.isAdapter === true;
}

/** A peer, or a program that prints its iterates. */
export function isOutside(method: Method): method is Peer {
  return isPeer(method) || method.keepsOwnAccount === true;
}

/** The time that a solver itself took, without start-up and files. */
export interface Timing {
  readonly processSeconds?: number;
  /** The least time that can be told from its start-up. */
  readonly resolution?: number;
  readonly seconds: number;
}

/** The result of one try. */
export interface Answer extends Omit<Claim, "overhead" | "clock">, Timing {
  /** A better measure of its time, which costs further runs. */
  retime?(): Timing;
}

/** Turns a solver that yields nothing into a method that is billed for its `seconds` alone. */
export function inOneGo(
  solve: (trials: Trials) => Answer,
): Pick<Peer, "isAdapter" | "formulation" | "iterate" | "optimize"> {
  // deno-lint-ignore require-yield
  function* run(context: Context, task: Task): Generator<never, Claim, unknown> {
    const start = performance.now(), trials = new Trials(context, task);
    const { seconds, processSeconds, resolution, ...claim } = trials.timed(solve(trials));
    return {
      ...claim,
      clock: { processSeconds, resolution },
      overhead: (performance.now() - start) / 1000 - seconds,
    };
  }
  return {
    isAdapter: true,
    formulation: "nonsmooth",
    iterate: (context) => run(context, "feasibility"),
    optimize: (context) => run(context, "optimize"),
  };
}
