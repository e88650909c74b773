// The sections of a CBF file, as they stand. read_cbf.ts gives them their meaning.
import type { Cone, ConeKind } from "../problem/conic/conic_form.ts";
import { LIMITS } from "./limits.ts";
import { type Lines, quoted } from "./lines.ts";
import { finiteNumber } from "./numbers.ts";

const NEWEST_VERSION = 4;
const CONES = new Map<string, ConeKind>([
  ["F", "free"],
  ["L+", "nonnegative"],
  ["L-", "nonpositive"],
  ["L=", "zero"],
  ["Q", "quadratic"],
  ["QR", "rotated"],
]);
const OTHER_CONES = [[/^EXP\*?$/, "exponential"], [/POW/, "power"], [/^GMEAN/, "geometric-mean"], [
  /NORM/,
  "norm",
], [/^SVECPSD$/, "vectorised semidefinite"]] as const;

/** For each kind of coordinate, what its indices count. */
export const COORDINATES = {
  OBJFCOORD: ["matrix variable", "row", "column"],
  OBJACOORD: ["variable"],
  FCOORD: ["constraint", "matrix variable", "row", "column"],
  ACOORD: ["constraint", "variable"],
  BCOORD: ["constraint"],
  HCOORD: ["matrix constraint", "variable", "row", "column"],
  DCOORD: ["matrix constraint", "row", "column"],
} as const;

export type Coordinate = keyof typeof COORDINATES;

const DROPPED = new Map([["INT", "integrality"], ["PSDVARRANK1", "a rank of one"], [
  "PSDCONRANK1",
  "a rank of one",
]]);

export class CbfSections {
  sense?: "minimize" | "maximize";
  constant = 0;
  readonly cones: Record<"VAR" | "PSDVAR" | "CON" | "PSDCON", Cone[]> = {
    VAR: [],
    PSDVAR: [],
    CON: [],
    PSDCON: [],
  };
  /** For each entry: its indices, its value and its line, one entry after another. */
  readonly coordinates = new Map<Coordinate, number[]>();
  readonly warnings: string[] = [];

  constructor(readonly lines: Lines) {
    const seen = new Map<string, number>();
    for (let fields = this.#next(); fields; fields = this.#next()) {
      const keyword = fields[0].toUpperCase();
      if (keyword === "CHANGE") {
        this.warnings.push(
          lines.at("only the first problem is read, and the changes from here on are not"),
        );
        break;
      }
      if (seen.has(keyword)) lines.fail(`${keyword} already stands on line ${seen.get(keyword)}`);
      if (fields.length > 1) {
        lines.fail(
          `expected a keyword, not ${quoted(fields.join(" "))}; the count above may be too small`,
        );
      }
      seen.set(keyword, lines.number);
      this.#read(keyword);
    }
    if (!this.sense) lines.fail("the file has no OBJSENSE");
  }

  #next(): string[] | undefined {
    for (let line = this.lines.next(); line !== undefined; line = this.lines.next()) {
      const text = line.replace(/#.*/s, "").trim();
      if (text) return text.split(/\s+/);
    }
  }

  #fields(count: number, what: string): string[] {
    const fields = this.#next() ??
      this.lines.fail(`the file ends where ${what} belongs, so it may be cut short`);
    return fields.length === count
      ? fields
      : this.lines.fail(`expected ${what}, not ${quoted(fields.join(" "))}`);
  }

  #whole(field: string, what: string, least: number, most: number): number {
    const value = finiteNumber(this.lines, field, what);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.lines.fail(`${what} must be a whole number from ${least} to ${most}, not ${field}`);
  }

  #count(what: string, most: number = LIMITS.bytes): number {
    return this.#whole(this.#fields(1, what)[0], what, 0, most);
  }

  #read(keyword: string): void {
    const { lines } = this;
    if (keyword === "VER") {
      this.#whole(this.#fields(1, "the version")[0], "the version", 1, NEWEST_VERSION);
    } else if (keyword === "OBJSENSE") {
      const [word] = this.#fields(1, "MIN or MAX");
      this.sense = /^min$/i.test(word)
        ? "minimize"
        : /^max$/i.test(word)
        ? "maximize"
        : lines.fail(`expected MIN or MAX, not ${quoted(word)}`);
    } else if (keyword === "OBJBCOORD") {
      this.constant = finiteNumber(lines, this.#fields(1, "the constant")[0], "the constant");
    } else if (keyword === "VAR" || keyword === "CON") this.#readCones(this.cones[keyword]);
    else if (keyword === "PSDVAR" || keyword === "PSDCON") {
      for (let left = this.#count("the number of matrices", LIMITS.blocks); left > 0; left--) {
        this.cones[keyword].push({
          kind: "symmetric",
          size: this.#whole(this.#fields(1, "a size")[0], "a matrix's size", 1, LIMITS.rows),
        });
      }
    } else if (Object.hasOwn(COORDINATES, keyword)) this.#readCoordinates(keyword as Coordinate);
    else if (DROPPED.has(keyword)) {
      const line = lines.number, count = this.#count(`the count of ${keyword}`);
      for (let left = count; left > 0; left--) this.#count(`an index of ${keyword}`);
      if (count > 0) {
        this.warnings.push(
          lines.at(
            `${DROPPED.get(keyword)} (${keyword}) is dropped, so this is the relaxation`,
            line,
          ),
        );
      }
    } else {lines.fail(
        /^POW\*?CONES$/.test(keyword)
          ? `power cones (${keyword}) are not supported`
          : `${quoted(keyword)} is no keyword of CBF`,
      );}
  }

  #readCones(cones: Cone[]): void {
    const { lines } = this,
      [entries, count] = this.#fields(2, "the numbers of entries and of cones"),
      line = lines.number;
    let left = this.#whole(entries, "the number of entries", 0, LIMITS.rows);
    for (let k = this.#whole(count, "the number of cones", 0, LIMITS.rows); k > 0; k--) {
      const [name, size] = this.#fields(2, "a cone and its size"),
        kind = CONES.get(name.toUpperCase());
      const other = OTHER_CONES.find(([pattern]) => pattern.test(name.toUpperCase()))?.[1];
      if (!kind) {
        return lines.fail(
          other
            ? `${other} cones (${name.slice(0, 40)}) are not supported`
            : `${quoted(name)} is no cone of CBF`,
        );
      }
      cones.push({
        kind,
        size: this.#whole(
          size,
          `the size of ${name}`,
          kind === "rotated" ? 2 : kind === "quadratic" ? 1 : 0,
          LIMITS.rows,
        ),
      });
      left -= cones.at(-1)!.size;
    }
    if (left !== 0) {
      lines.fail(`the cones have ${Number(entries) - left} entries, not these ${entries}`, line);
    }
  }

  #readCoordinates(keyword: Coordinate): void {
    const indices = COORDINATES[keyword],
      what = `an entry of ${keyword} (${indices.join(", ")}, value)`,
      numbers: number[] = [];
    for (let left = this.#count(`the count of ${keyword}`); left > 0; left--) {
      const fields = this.#fields(indices.length + 1, what);
      indices.forEach((name, k) =>
        numbers.push(this.#whole(fields[k], `the ${name}`, 0, LIMITS.rows))
      );
      numbers.push(finiteNumber(this.lines, fields.at(-1)!, "the value"), this.lines.number);
    }
    this.coordinates.set(keyword, numbers);
  }
}
