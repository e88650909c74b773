// What the cards of an MPS file mean, section by section.
import { sortedOrder } from "../linalg/sorted_order.ts";
import { BlockBuilder } from "../problem/block_builder.ts";
import type { Objective } from "../problem/problem.ts";
import { LIMITS } from "./limits.ts";
import { constraintsOf, type Interval } from "./linear_program.ts";
import { type Lines, quoted } from "./lines.ts";
import { BOUNDS_WITHOUT_VALUE, type Card, type Names } from "./mps_records.ts";
import { finiteNumber, parseNumber } from "./numbers.ts";
import type { ProblemFile } from "./problem_file.ts";

/** From this size on, a bound or right-hand side means infinity. */
export const MPS_INFINITY = 1e20;

interface Row {
  readonly type: string;
  RHS?: number;
  RANGES?: number;
}

interface Column {
  lower?: number;
  upper?: number;
  upperLine?: number;
  readonly marked: boolean;
}

function intervalOf({ type, RHS: rhs = 0, RANGES: range }: Row): Interval {
  if (type === "N") return { lower: -Infinity, upper: Infinity };
  const width = range === undefined ? (type === "E" ? 0 : Infinity) : Math.abs(range);
  if (type === "G" || (type === "E" && (range ?? 0) >= 0)) {
    return { lower: rhs, upper: width === Infinity ? width : rhs + width };
  }
  return { lower: width === Infinity ? -width : rhs - width, upper: rhs };
}

export class MpsModel implements Names {
  sense: Objective["sense"] = "minimize";
  objectiveName?: string;
  readonly #rowNumbers = new Map<string, number>();
  readonly #columnNumbers = new Map<string, number>();
  readonly #rows: Row[] = [];
  readonly #columns: Column[] = [];
  readonly #entries = {
    row: [] as number[],
    column: [] as number[],
    value: [] as number[],
    line: [] as number[],
  };
  readonly #firstSets = new Map<string, string>();
  readonly #warnings = new Map<string, string>();
  #inIntegerSection = false;
  #lastColumn = "";

  constructor(readonly lines: Lines) {}

  isRow = (name: string): boolean => this.#rowNumbers.has(name);
  isColumn = (name: string): boolean => this.#columnNumbers.has(name);

  /** Each kind of warning is given once, at its first line. */
  warn(message: string, line?: number): void {
    if (!this.#warnings.has(message)) this.#warnings.set(message, this.lines.at(message, line));
  }

  addRow([code, name]: Card): void {
    const { lines } = this, type = code.toUpperCase();
    if (!/^[NLGE]$/.test(type)) lines.fail(`a row's type is N, L, G or E, not ${quoted(code)}`);
    if (name === "") lines.fail("the row has no name");
    if (this.isRow(name)) lines.fail(`the row ${quoted(name)} is declared twice`);
    if (this.#rows.length === LIMITS.rows) lines.fail(`there are over ${LIMITS.rows} rows`);
    if (type === "N" && name !== (this.objectiveName ??= name)) {
      this.warn("N rows other than the objective are ignored");
    }
    this.#rowNumbers.set(name, this.#rows.push({ type }) - 1);
  }

  marker(word: string): void {
    if (word !== "INTORG" && word !== "INTEND") {
      this.lines.fail(`the marker ${quoted(word)} is not supported`);
    }
    this.#inIntegerSection = word === "INTORG";
    this.#dropIntegrality();
  }

  addEntries(card: Card): void {
    const name = this.#lastColumn = card[1] || this.#lastColumn, entries = this.#entries;
    if (name === "") this.lines.fail("the column has no name");
    if (!this.isColumn(name)) {
      if (this.#columns.length === LIMITS.variables) {
        this.lines.fail(`there are over ${LIMITS.variables} columns`);
      }
      this.#columnNumbers.set(name, this.#columns.push({ marked: this.#inIntegerSection }) - 1);
    }
    for (const [row, field] of this.#pairs(card)) {
      entries.row.push(row);
      entries.column.push(this.#columnNumbers.get(name)!);
      entries.value.push(finiteNumber(this.lines, field, "a coefficient"));
      entries.line.push(this.lines.number);
    }
  }

  addSides(section: "RHS" | "RANGES", card: Card): void {
    for (const [number, field] of this.#pairs(card)) {
      const row = this.#rows[number], value = this.#limit(field, `a value in ${section}`);
      if (!this.#inFirstSet(section, card[1])) continue;
      if ((row[section] ?? value) !== value) {
        this.lines.fail(`the row has two values in ${section}`);
      }
      if (section === "RANGES" && row.type === "N") this.warn("a range on an N row is ignored");
      row[section] = value;
      if (row.type !== "N") this.#checkReachable(intervalOf(row));
      else if (section === "RHS" && !Number.isFinite(value)) {
        this.lines.fail("an N row's constant is infinite");
      }
    }
  }

  addBound([code, set, name, field]: Card): void {
    const { lines } = this, type = code.toUpperCase();
    if (type === "SC" || type === "SI") lines.fail("semi-continuous variables are not supported");
    if (!["UP", "LO", "FX", "LI", "UI", ...BOUNDS_WITHOUT_VALUE].includes(type)) {
      lines.fail(`a bound's type is UP, LO, FX, FR, MI, PL, BV, LI or UI, not ${quoted(code)}`);
    }
    const number = this.#columnNumbers.get(name) ?? lines.fail(`${quoted(name)} is not in COLUMNS`);
    const value = BOUNDS_WITHOUT_VALUE.includes(type) ? NaN : this.#limit(field, "a bound");
    if (!this.#inFirstSet("BOUNDS", set)) return;
    if (["BV", "LI", "UI"].includes(type)) this.#dropIntegrality();
    const column = this.#columns[number];
    const lower = { LO: value, LI: value, FX: value, FR: -Infinity, MI: -Infinity, BV: 0 }[type];
    const upper = { UP: value, UI: value, FX: value, FR: Infinity, PL: Infinity, BV: 1 }[type];
    if (
      (lower ?? column.lower) !== (column.lower ?? lower) ||
      (upper ?? column.upper) !== (column.upper ?? upper)
    ) {
      this.warn("a bound is given twice, and the later one counts");
    }
    column.lower = lower ?? column.lower;
    column.upper = upper ?? column.upper;
    if (upper !== undefined) column.upperLine = lines.number;
    this.#checkReachable({ lower: lower ?? 0, upper: upper ?? 0 });
  }

  finish(): ProblemFile {
    if (this.#columns.length === 0) this.lines.fail("the file has no columns");
    const objectiveRow = this.#rowNumbers.get(this.objectiveName!);
    if (this.objectiveName !== undefined && this.#rows[objectiveRow!]?.type !== "N") {
      this.lines.fail(`the objective ${quoted(this.objectiveName)} is not an N row`);
    }
    const { row, column, value, line } = this.#entries,
      coefficients = new Float64Array(this.#columns.length);
    const matrix = new BlockBuilder("inequalities", this.#rows.length);
    let previous = -1;
    for (const p of sortedOrder(new Int32Array(row), new Int32Array(column))) {
      if (row[p] === row[previous] && column[p] === column[previous]) {
        this.warn(
          "a coefficient is given twice; the first counts, as in HiGHS, where some readers add them",
          line[p],
        );
        continue;
      }
      if (row[p] === objectiveRow) coefficients[column[p]] = value[p];
      else matrix.add(column[p] + 1, row[p], row[p], value[p]);
      previous = p;
    }
    const bounds = this.#columns.map((item) => this.#boundsOf(item));
    const constant = 0 - (this.#rows[objectiveRow!]?.RHS ?? 0);
    return {
      problem: {
        ...constraintsOf(matrix.build(), this.#rows.map(intervalOf), bounds),
        objective: { sense: this.sense, coefficients, constant },
      },
      names: [...this.#columnNumbers.keys()],
      warnings: [...this.#warnings.values()],
    };
  }

  #boundsOf({ lower, upper, upperLine, marked }: Column): Interval {
    if (lower === undefined && upper === undefined) {
      return { lower: 0, upper: marked ? 1 : Infinity };
    }
    if (lower !== undefined || upper! >= 0) return { lower: lower ?? 0, upper: upper ?? Infinity };
    this.warn(
      "a negative upper bound with no lower bound makes the lower bound −∞, not 0",
      upperLine,
    );
    return { lower: -Infinity, upper: upper! };
  }

  #pairs([, , first, firstValue, second, secondValue]: Card): [number, string][] {
    const pairs = second || secondValue
      ? [[first, firstValue], [second, secondValue]]
      : [[first, firstValue]];
    return pairs.map(([name, field]) => [
      this.#rowNumbers.get(name) ?? this.lines.fail(`${quoted(name)} is not in ROWS`),
      field,
    ]);
  }

  #limit(field: string, what: string): number {
    const value = /^[+-]?inf(inity)?$/i.test(field)
      ? Number(field.replace(/i.*/i, "Infinity"))
      : parseNumber(field);
    if (Math.abs(value) >= MPS_INFINITY) return Math.sign(value) * Infinity;
    return finiteNumber(this.lines, field, what);
  }

  #checkReachable({ lower, upper }: Interval): void {
    if (lower === Infinity || upper === -Infinity) {
      this.lines.fail("no number can meet this infinite limit");
    }
  }

  /** A line with no set name belongs to whichever set counts. */
  #inFirstSet(section: string, set: string): boolean {
    if (set !== "" && !this.#firstSets.has(section)) this.#firstSets.set(section, set);
    if (set === "" || this.#firstSets.get(section) === set) return true;
    this.warn(`only the first set of ${section} counts; the others are ignored`);
    return false;
  }

  #dropIntegrality(): void {
    this.warn("integrality is dropped: this is the relaxation");
  }
}
