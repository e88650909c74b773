import { Arena } from "./arena.ts";

/** The most bytes that wait in a pool. */
const MOST_KEPT = 64_000_000;

/** Arenas between runs. A used one has its pages already, which saves a small solve a third of its time. */
export class ArenaPool {
  readonly #idle: Arena[] = [];

  take(): Arena {
    return this.#idle.pop() ?? new Arena();
  }

  /** Nothing may use the arena after this. */
  giveBack(arena: Arena): void {
    if (this.#idle.reduce((sum, { bytes }) => sum + bytes, arena.bytes) > MOST_KEPT) return;
    arena.reset();
    this.#idle.push(arena);
  }
}
