import { isPeer } from "../../peers/peer.ts";
import { InputError } from "../../problem/input_error.ts";
import { unrun } from "../../solve/outcome.ts";
import { digest } from "../hash.ts";
import { loadCase, type LoadedCase } from "../loaded_case.ts";
import { measure } from "../measure.ts";
import { measurementOf } from "../measurement.ts";
import type { Case, Plan } from "../plan.ts";
import { plansFor } from "../store/request.ts";
import { guardedRunner, Overrun } from "./guarded_run.ts";
import type { Reply, RowTask, Setup } from "./protocol.ts";
import { withProcessTime } from "./whole_process.ts";

const scope = globalThis as unknown as {
  postMessage(reply: Reply): void;
  onmessage(event: MessageEvent): void;
};

/** The pool steps in this many seconds after the guard should have, which a blocked call can evade. */
const BACKSTOP = 2;

function serve(
  { repeats, stored, deadline, request: { self } }: Setup,
  plans: Plan[],
): (task: RowTask) => Promise<void> {
  const known = new Set(stored),
    runner = guardedRunner((seconds) => deadline[0] = Date.now() + 1000 * (seconds + BACKSTOP));
  let current: { item: Case; loaded: LoadedCase } | undefined;
  return async ({ plan: p, item: i, method: name, code }) => {
    const plan = plans[p],
      item = plan.cases[i],
      method = plan.methods.find((each) => each.name === name)!;
    try {
      if (current?.item !== item) current = { item, loaded: loadCase(item, plan.settings.task) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return scope.postMessage({ type: "unreadable", message: error.message });
    }
    const { loaded } = current,
      job = { suite: plan.suite, settings: plan.settings, loaded, method };
    const blanks = plan.settings.tolerances.map((tolerance) =>
      measurementOf(job, tolerance, unrun("error", ""))
    );
    const key = digest(
      JSON.stringify([
        loaded.hash,
        loaded.known,
        loaded.expected,
        loaded.optimum,
        loaded.note,
        item.misjudge,
        plan.settings,
        repeats,
        code,
      ]),
    );
    const { suite, instance, family, seed } = blanks[0].result;
    if (known.has(key)) {
      return scope.postMessage({ type: "stored", key, names: { suite, instance, family, seed } });
    }

    scope.postMessage({ type: "started", key, blanks });
    if (isPeer(method)) await method.load();
    try {
      const measurements = measure(job, {
        repeats,
        runner,
        reached: (measurement) => scope.postMessage({ type: "reached", measurement }),
      }).map((row) => self ? withProcessTime(job, row, self) : row);
      scope.postMessage({ type: "finished", measurements });
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      scope.postMessage({ type: "overran" });
    }
  };
}

function listen(): void {
  // In a worker it would end the thread without a word, and leave the pool waiting.
  Deno.exit = (code) => {
    throw new Error(`it called Deno.exit(${code ?? ""})`);
  };
  let ready: Promise<(task: RowTask) => Promise<void>> | undefined;
  scope.onmessage = async ({ data }) => {
    if (ready) return await (await ready)(data);
    ready = plansFor(data.request, (message) => scope.postMessage({ type: "warning", message }))
      .then((plans) => serve(data, plans));
  };
}

/** The pool imports this, so that whatever packs the pool packs the worker too. */
export const WORKER_URL: string = import.meta.url;

if ("WorkerGlobalScope" in globalThis) listen();
