import { clearProgress, complain, showProgress } from "./terminal.ts";

/** A row is named once it has run this many seconds, and again whenever that has tripled. */
const LONG = 20;

/** Shows which rows a sweep waits for: all the time on a terminal, and in a log when one takes long. */
export class RowWatch implements Disposable {
  #rows = new Map<string, { since: number; due: number }>();
  #count = "";
  readonly #timer = setInterval(() => this.tick(), 1000);

  constructor(
    readonly now = (): number => performance.now() / 1000,
    readonly tell = Deno.stderr.isTerminal() ? () => {} : complain,
  ) {}

  get running(): string[] {
    return [...this.#rows.keys()];
  }

  update(done: number, total: number, running: readonly string[]): void {
    this.#count = `${done}/${total}`;
    this.#rows = new Map(
      running.map((name) => [name, this.#rows.get(name) ?? { since: this.now(), due: LONG }]),
    );
    this.tick();
  }

  tick(): void {
    const rows = [...this.#rows].map(([name, row]) => {
      const seconds = Math.floor(this.now() - row.since);
      if (seconds >= row.due) {
        this.tell("waiting", `${name} has run for ${seconds} s`);
        row.due = 3 * seconds;
      }
      return seconds > 0 ? `${name} (${seconds} s)` : name;
    });
    showProgress(`${this.#count} ${rows.join("; ")}`);
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
    clearProgress();
  }
}
