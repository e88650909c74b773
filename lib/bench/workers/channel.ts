// The two ways to reach a worker. A process can be ended whatever it does, and dies alone. A thread
// cannot, but it shares the flags that Deno was started with.
import { FLOODED } from "../../peers/process.ts";
import { messageOf } from "../../problem/input_error.ts";
import { writeAll } from "../store/write_file.ts";
import { decoded, encoded, type Reply, REPLY_MARK, type RowTask, type Setup } from "./protocol.ts";
import { WatchedProcess } from "./watched_process.ts";
import { WORKER_NAME, WORKER_URL } from "./worker.ts";

export interface Channel extends Disposable {
  send(message: Setup | RowTask): void;
  /** Why the worker must be ended now, apart from its time. */
  fault?(): string | undefined;
}

type Hear = (reply: Reply) => void;

export function threadChannel(hear: Hear): Channel {
  const worker = new Worker(WORKER_URL, { type: "module", name: WORKER_NAME });
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = (event) => {
    event.preventDefault();
    hear({ type: "failed", message: event.message.replace(/^Uncaught (\(in promise\) )?/, "") });
  };
  return {
    send: (message) => worker.postMessage(message),
    [Symbol.dispose]: () => worker.terminate(),
  };
}

/** How the engine's own report of a crash begins. It runs to pages, and says nothing of the row. */
const CRASH_REPORT = /^(<--- Last few GCs|# Fatal )/;
/** A line that is no reply is passed on once it is this long. */
const LONGEST_LINE = 1e5;

/** Parts replies from other output, which goes on to our own standard error. Returns what was held back. */
async function relay(errors: ReadableStream<BufferSource>, hear: Hear): Promise<string> {
  let rest = "", held = "", blank = "", isReady = false, hasCrashed = false;
  for await (const text of errors.pipeThrough(new TextDecoderStream())) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > LONGEST_LINE && !rest.includes("\0")) {
      [lines[lines.length], rest] = [rest, ""];
    }
    let shown = "";
    for (const line of lines) {
      const [own, reply] = line.split(REPLY_MARK);
      hasCrashed ||= CRASH_REPORT.test(own);
      if (hasCrashed || !isReady) held = `${held}${own}\n`.slice(0, LONGEST_LINE);
      // A crash report opens with empty lines and a lone #.
      else if (/^#?$/.test(own)) blank = reply ? "" : `${blank}${own}\n`.slice(-100);
      else [shown, blank] = [`${shown}${blank}${own}\n`, ""];
      if (!reply) continue;
      // What a suite prints as it loads has been shown once already.
      [isReady, held] = [true, ""];
      hear(decoded(reply));
    }
    writeAll(Deno.stderr, shown);
  }
  return held;
}

function causeOfDeath({ code, signal }: Deno.CommandStatus, said: string): string {
  if (/out of memory|invalid (array|table) (length|size)|invalid size/i.test(said)) {
    return "it ran out of memory";
  }
  if (signal === "SIGKILL") {
    return "its process was killed, as happens when the machine runs out of memory";
  }
  const [, error] = /^.*error.*?: (.*)/im.exec(said) ?? [];
  return `its process ended with ${signal ?? `code ${code}`}${error ? `: ${error}` : ""}`;
}

/** `command` starts a worker. */
export function processChannel(command: readonly string[], hear: Hear): Channel {
  const watched = new WatchedProcess(command, "piped"),
    { child } = watched,
    input = child.stdin.getWriter();
  const said = relay(child.stderr, hear).catch(messageOf);
  child.status.then(async (status) => {
    // Whatever it started would hold its output open.
    watched[Symbol.dispose]();
    input.close().catch(() => {});
    hear({ type: "failed", message: causeOfDeath(status, await said) });
  });
  return {
    // A write fails only if the process has died, which is told above.
    send: (message) => void input.write(new TextEncoder().encode(encoded(message))).catch(() => {}),
    fault: () => watched.isFlooded ? FLOODED : undefined,
    [Symbol.dispose]: () => watched[Symbol.dispose](),
  };
}
