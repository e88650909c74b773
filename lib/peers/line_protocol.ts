// What a program says of its run. A line that begins with @ is for us, and `@x` ends an iteration.
// docs/programs.md defines it.
import { Buffer } from "node:buffer";
import { quoted } from "../formats/lines.ts";
import { parseNumber } from "../formats/numbers.ts";
import type { Format } from "../formats/write_problem.ts";
import type { Claim } from "../methods/method.ts";
import { type BlockValues, valueCount } from "../problem/block_values.ts";
import { unknownChoice } from "../problem/input_error.ts";
import type { Problem } from "../problem/problem.ts";
import { FLOODED, MOST_OUTPUT_BYTES } from "./process.ts";

const WORDS = ["x", "dual", "ray", "restart", "calls", "iterations", "seconds", "status", "version"]
  .map((
    word,
  ) => `@${word}`);
const STATUSES = [
  "feasible",
  "optimal",
  "infeasible",
  "unbounded",
  "iteration-limit",
  "time-limit",
  "error",
] as const;

/** An iterate or the last word, with what was said since the one before. */
export interface Report {
  x?: Float64Array;
  dual?: BlockValues;
  ray?: Float64Array;
  restart?: boolean;
  status?: Claim["status"];
  reason?: string;
}

export class LineReader {
  iterations = 0;
  calls = 0;
  /** By its own clock, if it has one. */
  seconds?: number;
  versions?: Record<string, string>;
  #open: Report = {};
  #announced?: number;
  #line = 0;
  #idleBytes = 0;

  constructor(readonly problem: Problem, readonly format: Format) {}

  /** Returns a report where this line completes one. */
  read(line: string): Report | undefined {
    this.#line++;
    this.#idleBytes += line.length + 1;
    const [, word, rest] = /^\s*(@\w+)(.*)$/s.exec(line) ?? [];
    try {
      if (word) this.#take(word, rest.trim());
    } catch (error) {
      throw new Error(`line ${this.#line} of its output: ${(error as Error).message}`);
    }
    const report = this.#open;
    if (report.x || report.status) return ([this.#open, this.#idleBytes] = [{}, 0], report);
    if (this.#idleBytes > MOST_OUTPUT_BYTES && word !== "@dual") {
      throw new Error(`${FLOODED} with no iterate`);
    }
  }

  #take(word: string, text: string): void {
    const open = this.#open, { variables } = this.problem;
    if (word === "@x") {
      open.x = numbers(word, text, variables);
      [this.iterations, this.#announced] = [this.#announced ?? this.iterations + 1, undefined];
    } else if (word === "@dual") open.dual = this.#dualOf(text);
    else if (word === "@ray") open.ray = numbers(word, text, variables);
    else if (word === "@restart") open.restart = true;
    else if (word === "@calls") this.calls = total(word, text, this.calls, true);
    else if (word === "@iterations") {
      this.#announced = total(word, text, this.iterations + Math.sign(this.iterations), true);
    } else if (word === "@seconds") this.seconds = total(word, text, this.seconds ?? 0, false);
    else if (word === "@status") {
      const [, status, reason] = /^(\S*)\s*(.*)$/s.exec(text)!;
      open.status = STATUSES.find((known) => known === status);
      if (!open.status) throw unknownChoice("status", status, STATUSES);
      open.reason = reason.slice(0, 200) || undefined;
      this.iterations = this.#announced ?? this.iterations;
    } else if (word === "@version") {
      const [, name, version] = /^(\S{1,50})\s+(.{1,200})$/.exec(text) ?? [];
      if (!version) {
        throw new Error("@version takes a name and a version, as in @version numpy 2.1.3");
      }
      this.versions = { ...this.versions, [name]: version };
    } else throw unknownChoice("word", word, WORDS);
  }

  /** In an SDPA file an equality is two rows, and its multiplier is the difference of theirs. */
  #dualOf(text: string): BlockValues {
    const { blocks } = this.problem;
    const counts = blocks.map((block) =>
      valueCount(block) * (block.kind === "equalities" && this.format === "sdpa" ? 2 : 1)
    );
    const all = numbers("@dual", text, counts.reduce((a, b) => a + b, 0));
    let end = 0;
    return blocks.map((block, k) => {
      const own = all.subarray(end, end += counts[k]), count = valueCount(block);
      return own.length === count
        ? own
        : own.slice(0, count).map((value, i) => value - own[count + i]);
    });
  }
}

/** Doubles as their bytes, the least significant first, which no side has to format or parse. */
function decoded(word: string, text: string, count: number): Float64Array {
  const bytes = Buffer.from(text, "base64");
  // The decoder passes over what it does not know.
  if (/[^A-Za-z\d+/=]/.test(text) || Math.ceil(bytes.length / 3) !== Math.ceil(text.length / 4)) {
    throw new Error(`${word} has ${quoted(text)} where base64 belongs`);
  }
  if (bytes.length !== 8 * count) {
    throw new Error(`${word} has ${bytes.length} bytes, not the ${8 * count} of ${count} doubles`);
  }
  const values = new Float64Array(new Uint8Array(bytes).buffer),
    fault = values.findIndex((value) => !Number.isFinite(value));
  if (fault < 0) return values;
  throw new Error(`${word} has ${values[fault]} where a finite number belongs`);
}

function numbers(word: string, text: string, count: number): Float64Array {
  if (text.startsWith("base64")) return decoded(word, text.slice("base64".length).trim(), count);
  const fields = text.split(/[\s,;[\]]+/).filter(Boolean);
  if (fields.length !== count) {
    throw new Error(`${word} has ${fields.length} numbers, not ${count}`);
  }
  return Float64Array.from(fields, (field) => {
    const value = parseNumber(field);
    if (Number.isFinite(value)) return value;
    throw new Error(`${word} has ${quoted(field)} where a finite number belongs`);
  });
}

/** A running total, which cannot fall. */
function total(word: string, text: string, least: number, isWhole: boolean): number {
  const [value] = numbers(word, text, 1);
  if (value >= least && (!isWhole || Number.isSafeInteger(value))) return value;
  throw new Error(
    `${word} is the total so far, a ${
      isWhole ? "whole " : ""
    }number from ${least} up, and not ${value}`,
  );
}
