import { KernelChoice } from "../../linalg/native/kernel_choice.ts";
import { isOutside } from "../../peers/peer.ts";
import { InputError } from "../../problem/input_error.ts";
import { requiredOpenBlas } from "../../solve/on_kernels.ts";
import { unrun } from "../../solve/outcome.ts";
import { graceAfter, Overrun } from "../cut_off.ts";
import { digest } from "../hash.ts";
import { loadCase } from "../loaded_case.ts";
import { measure } from "../measure.ts";
import { type Job, measurementOf } from "../measurement.ts";
import { placedMessageOf } from "../place_of_error.ts";
import { type Case, hasUsersCode, type Plan } from "../plan.ts";
import type { Measurement } from "../rows.ts";
import { KeptConstants } from "../store/kept_constants.ts";
import { plansFor } from "../store/request.ts";
import { writeAll } from "../store/write_file.ts";
import { CaseConstants } from "../with_constants.ts";
import { holdLifeline } from "./lifeline.ts";
import {
  decoded,
  encoded,
  type Reply,
  REPLY_MARK,
  type RowTask,
  type Setup,
  THREADS,
} from "./protocol.ts";
import { timedRunner } from "./timed_runner.ts";
import { withProcessTime } from "./whole_process.ts";

type Say = (reply: Reply) => void;

/** However short the limit, loading an instance may take this long. */
const LOADING_SECONDS = 2;
/** The search for a constant may take so many times a run's limit, and at least these seconds. */
const FOR_CONSTANT = { limits: 10, seconds: 60 };

function serve(
  { repeats, stored, constantsFolder, request: { self, kernels } }: Setup,
  plans: Plan[],
  say: Say,
): (task: RowTask) => Promise<void> {
  const allow = (seconds: number): void => say({ type: "allowed", seconds });
  const [builtIn, users] = [stored.builtIn, stored.users].map((keys) => new Set(keys)),
    runner = timedRunner(allow, IS_THREAD);
  const kept = new KeptConstants(constantsFolder, (message) => say({ type: "warning", message }));
  // Only for the runs: an instance and its constant are the same whatever the kernels.
  const choice = kernels
    ? KernelChoice.native(requiredOpenBlas(), THREADS)
    : KernelChoice.portable();
  let current: { item: Case; constants: CaseConstants } | undefined;
  return async ({ plan: p, item: i, method: name, code }) => {
    const plan = plans[p],
      item = plan.cases[i],
      method = plan.methods.find((each) => each.name === name)!;
    const { task, timeLimit = Infinity } = plan.settings;
    try {
      if (current?.item !== item) {
        allow(Math.max(timeLimit + graceAfter(timeLimit), LOADING_SECONDS));
        // The last instance's memory is free while this one loads.
        current = undefined;
        const seconds = Math.max(FOR_CONSTANT.limits * timeLimit, FOR_CONSTANT.seconds);
        const constants = new CaseConstants(
          loadCase(item, task),
          plan.settings,
          (problem, original) => kept.bracketOf(problem, seconds, original),
        );
        current = { item, constants };
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return say({ type: "unreadable", message: error.message });
    }
    const { constants } = current, { loaded } = constants, { settings } = plan;
    const bare: Job = { suite: plan.suite, settings, loaded, method };
    const blanksOf = (job: Job): Measurement[] =>
      settings.tolerances.map((tolerance) => measurementOf(job, tolerance, unrun("error", "")));
    const blanks = blanksOf(bare);
    const key = digest(
      JSON.stringify([
        loaded.hash,
        loaded.known,
        loaded.expected,
        loaded.optimum ?? loaded.noOptimum,
        loaded.note,
        loaded.solution && digest(new Uint8Array(loaded.solution.buffer)),
        item.misjudge,
        plan.settings,
        repeats,
        code,
      ]),
    );
    const { suite, instance, family, seed } = blanks[0].result;
    if ((hasUsersCode(item, method) ? users : builtIn).has(key)) {
      return say({ type: "stored", key, names: { suite, instance, family, seed } });
    }

    say({ type: "started", key, blanks });
    allow(Infinity);
    const job = { ...bare, loaded: constants.for(method) };
    if (job.loaded !== loaded) say({ type: "started", key, blanks: blanksOf(job) });
    if (isOutside(method)) await method.load();
    try {
      const measurements = choice.during(() =>
        measure(job, {
          repeats,
          runner,
          reached: (measurement) => say({ type: "reached", measurement }),
          traced: (news) => say({ type: "traced", news }),
        })
      ).map((row) => self ? withProcessTime(job, row, self) : row);
      say({ type: "finished", measurements });
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      allow(0);
    }
  };
}

/** What takes a worker's messages: the set-up, and then tasks. */
function listener(say: Say): (message: Setup | RowTask) => void {
  Deno.exit = (code) => {
    throw new Error(`it called Deno.exit(${code ?? ""})`);
  };
  const fail = (event: Event, error: unknown): void => {
    event.preventDefault();
    say({ type: "failed", message: placedMessageOf(error) });
  };
  addEventListener("error", (event) => fail(event, event.error));
  addEventListener("unhandledrejection", (event) => fail(event, event.reason));
  let ready: Promise<(task: RowTask) => Promise<void>>;
  return (message) => {
    if (!("request" in message)) return void ready.then((run) => run(message));
    ready = plansFor(message.request, (warning) => say({ type: "warning", message: warning }))
      .then((plans) => (say({ type: "ready" }), serve(message, plans, say)));
  };
}

/** Serves the pool that started this process. False if none did. */
export function serveAsProcess(): boolean {
  let hear: (message: Setup | RowTask) => void;
  const say: Say = (reply) => writeAll(Deno.stderr, REPLY_MARK + encoded(reply));
  return holdLifeline((line) => (hear ??= listener(say))(decoded(line)));
}

/** The pool imports this, so that whatever packs the pool packs the worker too. */
export const WORKER_URL: string = import.meta.url, WORKER_NAME = "lmibench worker";

const IS_THREAD = (globalThis as { name?: string }).name === WORKER_NAME;

if (IS_THREAD) {
  const hear = listener((reply) => globalThis.postMessage(reply));
  globalThis.onmessage = ({ data }) => hear(data);
}
