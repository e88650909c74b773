import type { Status } from "../../solve/outcome.ts";
import { timesOf } from "../measurement.ts";
import type { Measurement } from "../rows.ts";
import type { Reply, RowTask, Setup } from "./protocol.ts";
import { WORKER_URL } from "./worker.ts";

const POLL_MS = 200;
const OVERRAN = "it did not yield within the limit, and was ended";

/** What became of a task. A row that ran has the key to store it under. */
export type Result =
  | Extract<Reply, { type: "unreadable" | "stored" }>
  | {
    readonly type: "finished";
    readonly key: string;
    readonly measurements: readonly Measurement[];
  };

/** One worker that takes a task at a time, and is replaced if it hangs or dies. */
export class Lane {
  #worker?: Worker;
  #deadline: Float64Array = new Float64Array(1);
  #pending?: { resolve(result: Result): void; reject(error: Error): void; timeLimit: number };
  #started?: Extract<Reply, { type: "started" }>;
  #reached: Measurement[] = [];
  readonly #timer = setInterval(() => this.#checkClock(), POLL_MS);

  constructor(readonly setup: Omit<Setup, "deadline">, readonly warn: (message: string) => void) {}

  run(task: RowTask, timeLimit = Infinity): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject, timeLimit };
      this.#started = undefined;
      this.#reached = [];
      (this.#worker ??= this.#spawn()).postMessage(task);
    });
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#worker?.terminate();
  }

  #spawn(): Worker {
    const worker = new Worker(WORKER_URL, { type: "module" });
    this.#deadline = new Float64Array(new SharedArrayBuffer(8)).fill(Infinity);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      if (data.type === "warning") this.warn(data.message);
      else if (data.type === "started") this.#started = data;
      else if (data.type === "reached") this.#reached.push(data.measurement);
      else if (data.type === "overran") this.#abandon("time-limit", OVERRAN);
      else this.#settle(data.type === "finished" ? { ...data, key: this.#started!.key } : data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.#worker) {
        this.#abandon("error", event.message.replace(/^Uncaught (\(in promise\) )?/, ""));
      }
    };
    worker.postMessage({ ...this.setup, deadline: this.#deadline });
    return worker;
  }

  #settle(result: Result): void {
    this.#pending?.resolve(result);
    this.#pending = undefined;
  }

  #checkClock(): void {
    if (this.#pending && this.#started && Date.now() > this.#deadline[0]) {
      this.#abandon("time-limit", OVERRAN);
    }
  }

  #abandon(status: Status, note: string): void {
    this.#worker!.terminate();
    this.#worker = undefined;
    if (!this.#started) {
      return this.#pending?.reject(new Error(`A worker failed before its row began: ${note}`));
    }
    const { key, blanks } = this.#started;
    const times = timesOf([{
      solveSeconds: status === "time-limit" ? this.#pending!.timeLimit : 0,
    }]);
    const measurements = blanks.map(({ result, timing }) =>
      this.#reached.find((row) => row.result.tolerance === result.tolerance) ??
        { result: { ...result, status, note }, timing: { ...timing, ...times }, trace: [] }
    );
    this.#settle({ type: "finished", key, measurements });
  }
}
