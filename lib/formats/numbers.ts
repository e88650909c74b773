import { type Lines, quoted } from "./lines.ts";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
// Fortran writes D or Q for E, and drops the letter from an exponent of three digits.
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dq]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/i;

/** The decimal number that a field spells, or NaN. */
export function parseNumber(field: string): number {
  if (PLAIN.test(field)) return Number(field);
  if (field.includes("−")) return parseNumber(field.replaceAll("−", "-"));
  const parts = FORTRAN.exec(field);
  return parts ? Number(`${parts[1] ?? parts[3]}e${parts[2] ?? parts[4]}`) : NaN;
}

/** A field's finite value, or an error that says what `what` holds instead. */
export function finiteNumber(lines: Lines, field: string, what: string): number {
  const value = parseNumber(field);
  if (Number.isFinite(value)) return value;
  if (/^\*{3,}$/.test(field)) {
    lines.fail(`${what} is ${quoted(field)}: the number overflowed its field when it was written`);
  }
  const hint = /^[+-]?\d+,\d/.test(field) ? "; write decimals with a point" : "";
  return lines.fail(`${what} must be a finite number, not ${quoted(field)}${hint}`);
}
