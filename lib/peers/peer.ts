import type { Claim, Context, Method } from "../methods/method.ts";

/** What the manifest records of a solver outside lmibench. */
export interface PeerInfo {
  readonly version: string;
  /** How long its process takes on a trivial problem. This is not counted in its times. */
  readonly startupSeconds?: number;
}

/** A solver that runs in one go, behind the method interface. */
export interface Peer extends Method {
  /** Gets it ready. If it is missing, this throws an InputError that says how to install it. */
  load(): PeerInfo | Promise<PeerInfo>;
  /** The contents of the files that a command names, so that a change in one makes its rows run again. */
  files?(): Uint8Array[];
}

export function isPeer(method: Method): method is Peer {
  return "load" in method;
}

/** A claim, with the time that the solver itself took, without start-up and files. */
export type Answer = Omit<Claim, "overhead"> & { readonly seconds: number };

/** Turns a solver that yields nothing into a method that is billed for `seconds` alone. */
export function inOneGo(solve: (context: Context) => Answer): Method["iterate"] {
  // deno-lint-ignore require-yield
  return function* (context) {
    const start = performance.now(), { seconds, ...claim } = solve(context);
    return { ...claim, overhead: (performance.now() - start) / 1000 - seconds };
  };
}
