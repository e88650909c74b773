import { LIMITS } from "./limits.ts";
import { type Lines, quoted } from "./lines.ts";
import { finiteNumber, parseNumber } from "./numbers.ts";

export interface SdpaHeader {
  readonly variables: number;
  /** Negative for a diagonal block. */
  readonly sizes: number[];
  readonly objective: Float64Array;
}

const SEPARATORS = /[\s,;(){}]+/;
// A run of asterisks after a field is a number that overflowed, not a comment.
const COMMENT = /^\s*\*|["=#]|(?<!\*)\*(?!\*\*)/;

/** The fields of a line, without punctuation or comment. */
export function fieldsOf(line: string): string[] {
  const comment = line.search(COMMENT);
  const fields = (comment < 0 ? line : line.slice(0, comment)).split(SEPARATORS);
  if (fields.at(-1) === "") fields.pop();
  if (fields[0] === "") fields.shift();
  return fields;
}

/** Reads `count` numbers from as many lines as they take. Words may follow the last of them. */
function readList(
  lines: Lines,
  count: number,
  what: string,
  check?: (value: number) => void,
): number[] {
  const values: number[] = [];
  while (values.length < count) {
    const line = lines.next() ?? lines.fail(`the file ends before ${what} is complete`);
    for (const field of fieldsOf(line)) {
      if (values.length === count) {
        if (Number.isNaN(parseNumber(field))) break;
        lines.fail(
          `${what} should be ${count} number${count > 1 ? "s" : ""}, but ${quoted(field)} follows`,
        );
      }
      values.push(finiteNumber(lines, field, count > 1 ? `an entry of ${what}` : what));
      check?.(values.at(-1)!);
    }
  }
  return values;
}

function readCount(lines: Lines, what: string, limit: number): number {
  const [count] = readList(lines, 1, what);
  if (Number.isInteger(count) && count >= 1 && count <= limit) return count;
  return lines.fail(`${what} must be a whole number from 1 to ${limit}, not ${count}`);
}

export function readSdpaHeader(lines: Lines): SdpaHeader {
  const variables = readCount(lines, "the number of variables", LIMITS.variables);
  const blocks = readCount(lines, "the number of blocks", LIMITS.blocks);
  let rows = 0;
  const sizes = readList(lines, blocks, "the list of block sizes", (size) => {
    if (!Number.isInteger(size) || size === 0) {
      lines.fail(`a block size must be a whole number other than 0, not ${size}`);
    }
    rows += Math.abs(size);
    if (rows > LIMITS.rows) lines.fail(`${rows} rows in all are over the limit of ${LIMITS.rows}`);
  });
  const objective = Float64Array.from(readList(lines, variables, "the objective"));
  return { variables, sizes, objective };
}
