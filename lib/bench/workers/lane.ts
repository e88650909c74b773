import { InputError, messageOf } from "../../problem/input_error.ts";
import { BY_THE_GUARD, type Status } from "../../solve/outcome.ts";
import { thinned } from "../trace.ts";
import type { SoFar } from "../measure.ts";
import { timesOf, withTrace } from "../measurement.ts";
import { isSolved, type Measurement } from "../rows.ts";
import { type Channel, processChannel, threadChannel } from "./channel.ts";
import type { Reply, RowTask, Setup } from "./protocol.ts";

const POLL_MS = 100;
const OVERRAN = `it did not yield within the limit, and ${BY_THE_GUARD}`;

/** What became of a task. A row that ran has the key to store it under. */
export type Result =
  | Extract<Reply, { type: "unreadable" | "stored" }>
  | {
    readonly type: "finished";
    readonly key: string;
    readonly measurements: readonly Measurement[];
  };

/** What a lane must know of a task. */
export interface About {
  readonly instance: string;
  readonly timeLimit?: number;
  /** Whether it runs a user's program, which may leave processes of its own behind. */
  readonly startsPrograms: boolean;
}

export interface LaneOptions {
  /** The words that start a worker as a process. Without them it is a thread. */
  readonly launch?: readonly string[];
  warn(message: string): void;
}

interface Pending extends About {
  readonly task: RowTask;
  readonly reached: Measurement[];
  readonly traced: SoFar[];
  started?: Extract<Reply, { type: "started" }>;
  resolve(result: Result): void;
  reject(error: Error): void;
}

/** One worker that takes a task at a time, and is replaced if it hangs or dies. */
export class Lane {
  #channel?: Channel;
  #launch?: readonly string[];
  #wasReady = false;
  #deadline = Infinity;
  #pending?: Pending;
  readonly #timer = setInterval(() => this.#check(), POLL_MS);

  constructor(readonly setup: Setup, readonly options: LaneOptions) {
    this.#launch = options.launch;
  }

  run(task: RowTask, about: About): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#pending = { ...about, task, reached: [], traced: [], resolve, reject };
      this.#send();
    });
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    this.#close();
  }

  #send(): void {
    if (!this.#channel) {
      const hear = (reply: Reply): void => void (channel === this.#channel && this.#hear(reply));
      let channel: Channel;
      try {
        channel = this.#channel = this.#launch
          ? processChannel(this.#launch, hear)
          : threadChannel(hear);
      } catch (error) {
        return this.#failToStart(messageOf(error));
      }
      channel.send(this.setup);
    }
    this.#channel.send(this.#pending!.task);
  }

  #hear(reply: Reply): void {
    const pending = this.#pending;
    if (reply.type === "ready") this.#wasReady = true;
    else if (reply.type === "warning") this.options.warn(reply.message);
    else if (reply.type === "allowed") this.#deadline = performance.now() + 1000 * reply.seconds;
    else if (reply.type === "failed") this.#abandon("error", reply.message);
    else if (reply.type === "started") pending!.started = reply;
    else if (reply.type === "reached") pending!.reached.push(reply.measurement);
    else if (reply.type === "traced") pending!.traced.push(reply.news);
    else if (reply.type !== "finished") this.#settle(reply);
    else {
      if (pending!.startsPrograms && !reply.measurements.every(({ result }) => isSolved(result))) {
        this.#close();
      }
      this.#settle({ ...reply, key: pending!.started!.key });
    }
  }

  #settle(result: Result): void {
    this.#pending?.resolve(result);
    this.#pending = undefined;
    this.#deadline = Infinity;
  }

  #close(): void {
    this.#channel?.[Symbol.dispose]();
    this.#channel = undefined;
  }

  #check(): void {
    const fault = this.#channel?.fault?.();
    if (fault) this.#abandon("error", fault);
    else if (performance.now() > this.#deadline) this.#abandon("time-limit", OVERRAN);
  }

  #failToStart(cause: string): void {
    if (!this.#launch) {
      return this.#pending?.reject(new InputError(`a worker could not start: ${cause}`));
    }
    this.options.warn(
      `rows run in threads, where a crash ends the whole run, since a process could not start: ${cause}`,
    );
    this.#launch = undefined;
    this.#send();
  }

  #abandon(status: Status, note: string): void {
    this.#close();
    if (!this.#pending) return;
    if (!this.#wasReady) return this.#failToStart(note);
    const { started, reached, traced, instance, timeLimit } = this.#pending;
    if (!started) {
      const cause = status === "time-limit"
        ? `that takes longer than the limit of ${timeLimit} s`
        : note;
      return this.#settle({ type: "unreadable", message: `${instance}: cannot load it: ${cause}` });
    }
    const times = timesOf([{ solveSeconds: status === "time-limit" ? timeLimit! : 0 }]);
    const measurements = started.blanks.map(({ result, timing }) => {
      const whole = reached.find((row) => row.result.tolerance === result.tolerance),
        news = traced.filter(({ tolerance }) => tolerance === result.tolerance),
        violated = news.find((own) => own.violated)?.violated;
      return whole ?? withTrace({
        result: {
          ...result,
          ...violated,
          status,
          note: violated ? `${violated.note}; ${note}` : note,
          iterations: undefined,
        },
        timing: { ...timing, ...times },
        trace: [],
      }, thinned(news.flatMap(({ points }) => points)));
    });
    this.#settle({ type: "finished", key: started.key, measurements });
  }
}
