// A program whose lines are read as it prints them. A method cannot await, so a thread reads the pipe
// and hands the bytes over in shared memory.
import { PLAIN_ENVIRONMENT } from "./process.ts";
import { threadOf } from "./thread_of.ts";

const PIECE_BYTES = 1 << 16;
/** No point or dual point that could be verified makes a longer line. */
const LONGEST_LINE = 4e8;

interface Shared {
  readonly program: string;
  readonly args: string[];
  readonly cwd: string;
  readonly env: Record<string, string>;
  /** Whether a piece waits (1), or the program's last words do (2); their length; and its process. */
  readonly control: Int32Array;
  /** The seconds from its start to when that piece was printed. */
  readonly clock: Float64Array;
  readonly bytes: Uint8Array;
}

/** It runs in the thread, so it must use nothing outside it. */
async function pump({ program, args, cwd, env, control, clock, bytes }: Shared): Promise<void> {
  const start = performance.now();
  let handed = Promise.resolve(), waiting = 0, lastWords = "";
  const hand = (piece: Uint8Array, state: number): void => {
    const seconds = (performance.now() - start) / 1000;
    waiting += piece.length;
    handed = handed.then(async () => {
      await Atomics.waitAsync(control, 0, 1).value;
      bytes.set(piece);
      [control[1], clock[0]] = [piece.length, seconds];
      waiting -= piece.length;
      Atomics.store(control, 0, state);
      Atomics.notify(control, 0);
    });
  };
  // Without a timer the thread might end while it only waits.
  setInterval(() => {}, 1e6);
  try {
    const child = new Deno.Command(program, {
      args,
      cwd,
      env,
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    Atomics.store(control, 2, child.pid);
    let errors = "";
    const heard = (async () => {
      for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
        errors = (errors + text).slice(-4000);
      }
    })();
    for await (const chunk of child.stdout) {
      for (let at = 0; at < chunk.length; at += bytes.length) {
        hand(chunk.subarray(at, at + bytes.length), 1);
      }
      // The program may run this far ahead, so that it is seldom held up by the verifier.
      if (waiting > 3e7) await handed;
    }
    const [{ code, signal }] = await Promise.all([child.status, heard]);
    Atomics.store(control, 2, 0);
    if (code !== 0) lastWords = `${signal ?? `code ${code}`}\n${errors}`;
  } catch (error) {
    lastWords = `an error\n${error}`;
  }
  hand(new TextEncoder().encode(lastWords), 2);
}

export class LiveProgram implements Disposable {
  /** The seconds from its start to the last line that was read. */
  seconds = 0;
  /** Once it has ended badly: its exit code or signal, and the end of its standard error. */
  failure?: { readonly exit: string; readonly errors: string };
  readonly #shared: Shared;
  readonly #thread: Worker;
  readonly #decoder = new TextDecoder();
  #lines: string[] = [];
  #rest = "";
  #hasEnded = false;

  constructor(program: string, args: string[], cwd: string) {
    const room = (bytes: number): SharedArrayBuffer => new SharedArrayBuffer(bytes);
    this.#thread = threadOf(
      pump,
      this.#shared = {
        program,
        args,
        cwd,
        env: { ...PLAIN_ENVIRONMENT, PYTHONUNBUFFERED: "1" },
        control: new Int32Array(room(12)),
        clock: new Float64Array(room(8)),
        bytes: new Uint8Array(room(PIECE_BYTES)),
      },
    );
  }

  get hasEnded(): boolean {
    return this.#hasEnded && this.#lines.length === 0;
  }

  /** Its next line. There is none once it has ended, or if none has come by a time on the clock of performance.now. */
  nextLine(deadline: number): string | undefined {
    const { control, clock, bytes } = this.#shared;
    while (this.#lines.length === 0 && !this.#hasEnded) {
      const left = deadline - performance.now();
      if (left <= 0) return undefined;
      Atomics.wait(control, 0, 0, left);
      const state = Atomics.load(control, 0);
      if (state === 0) continue;
      const text = this.#decoder.decode(bytes.slice(0, control[1]), { stream: true });
      this.seconds = clock[0];
      Atomics.store(control, 0, 0);
      Atomics.notify(control, 0);
      if (state === 1) this.#take(text);
      else this.#end(text);
    }
    return this.#lines.pop();
  }

  [Symbol.dispose](): void {
    const pid = Atomics.load(this.#shared.control, 2);
    try {
      if (pid) Deno.kill(pid, "SIGKILL");
    } catch { /* It has just ended by itself. */ }
    this.#thread.terminate();
  }

  #take(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.#rest + lines[0];
    this.#rest = lines.pop()!;
    this.#lines = lines.reverse();
    if (this.#rest.length > LONGEST_LINE) {
      throw new Error(`it printed a line of over ${LONGEST_LINE / 1e6} MB`);
    }
  }

  #end(lastWords: string): void {
    const [exit, ...errors] = lastWords.split("\n");
    this.#hasEnded = true;
    if (exit) this.failure = { exit, errors: errors.join("\n") };
    // A line that a crash cut short could pass for another number.
    else if (this.#rest) this.#lines = [this.#rest];
  }
}
