import type { Blas } from "../../linalg/native/openblas.ts";
import { isOutside, type PeerInfo } from "../../peers/peer.ts";
import { InputError } from "../../problem/input_error.ts";
import { requiredOpenBlas } from "../../solve/on_kernels.ts";
import { digest } from "../hash.ts";
import { CodeHashes } from "../store/code_hash.ts";
import { plansFor, type Request, type SourcedPlan } from "../store/request.ts";
import { type RowTask, THREADS } from "./protocol.ts";

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** All that is settled before a row runs. */
export interface Schedule {
  readonly request: Request;
  /** Without the peers that are missing. */
  readonly plans: readonly SourcedPlan[];
  readonly peers: Record<string, PeerInfo>;
  /** With native kernels: which those are. */
  readonly blas?: Blas;
  /** Those that are missing, each with how to install it. */
  readonly missingPeers: ReadonlyMap<string, string>;
  /** A hash of the instances' descriptions, the settings and the methods' code. */
  readonly fingerprint: string;
  /** A shard's tasks, grouped by instance. */
  tasks(shard?: Shard): RowTask[][];
}

export async function scheduleOf(
  request: Request,
  warn: (message: string) => void,
): Promise<Schedule> {
  const peers = new Map<string, PeerInfo>(), hashes = new CodeHashes();
  const blas = request.kernels && requiredOpenBlas().use(THREADS);
  const plans: SourcedPlan[] = [], codes: string[][] = [], missingPeers = new Map<string, string>();
  for (const plan of await plansFor(request, warn)) {
    const methods = [], own = [];
    for (const method of plan.methods) {
      let info: PeerInfo | undefined;
      try {
        if (isOutside(method)) peers.set(method.name, info = await method.load());
      } catch (error) {
        if (!(error instanceof InputError && plan.optional.includes(method))) throw error;
        warn(error.message);
        missingPeers.set(method.name, error.message);
        continue;
      }
      methods.push(method);
      own.push(
        await hashes.of(method, plan.scripts, [
          info?.version,
          info ? info.blas : blas,
          isOutside(method) && method.files?.().map(digest),
        ]),
      );
    }
    plans.push({ ...plan, methods });
    codes.push(own);
  }
  const described = plans.map(({ suite, settings, cases }, p) =>
    JSON.stringify([
      suite,
      settings,
      codes[p].toSorted(),
      cases.map(({ name, parameters }) => [name, parameters]),
    ])
  );
  return {
    request,
    plans,
    peers: Object.fromEntries(peers),
    blas,
    missingPeers,
    fingerprint: digest(described.join()),
    tasks({ index, count } = { index: 1, count: 1 }) {
      let instance = 0;
      return plans.flatMap(({ cases, methods }, plan) =>
        cases.map((_, item) => {
          // Each instance starts one shard further on, so that no shard gets all of a slow method.
          const first = instance++;
          return methods.flatMap(({ name }, k) =>
            (first + k) % count === index - 1
              ? { plan, item, method: name, code: codes[plan][k] }
              : []
          );
        })
      ).filter(({ length }) => length > 0);
    },
  };
}
