import { InputError } from "../problem/input_error.ts";
import { CONSTANT, isLinearSystem, type Problem } from "../problem/problem.ts";
import { MPS_INFINITY } from "./mps_model.ts";
import type { Written } from "./written.ts";

function card(type: string, first: string, second = "", value: number | string = ""): string {
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd();
}

/**
 * MPS with every field in its fixed column and one number a line. It is always free MPS, and fixed
 * MPS too unless a number needs over twelve characters: no digit is given up for the layout.
 */
export function writeMps(problem: Problem): Written {
  if (!isLinearSystem(problem)) {
    throw new InputError("MPS holds linear systems only; write an LMI as .dat-s or .json");
  }
  const { variables, blocks, objective } = problem;
  const rows = [card("N", "COST")],
    names = Array.from({ length: variables }, (_, i) => `X${i + 1}`);
  const columns = names.map((name, i) => [card("", name, "COST", objective?.coefficients[i] ?? 0)]);
  const sides = objective?.constant ? [card("", "RHS", "COST", -objective.constant)] : [];
  for (const { kind, size, term, row, value } of blocks) {
    const first = rows.length;
    for (let i = 0; i < size; i++) {
      rows.push(card(kind === "equalities" ? "E" : "L", `R${first + i}`));
    }
    value.forEach((entry, p) => {
      const name = `R${first + row[p]}`;
      if (term[p] !== CONSTANT) {
        return columns[term[p] - 1].push(card("", names[term[p] - 1], name, entry));
      }
      if (Math.abs(entry) < MPS_INFINITY) return sides.push(card("", "RHS", name, entry));
      throw new InputError(
        `MPS would take the right-hand side ${entry} of row ${name} for infinity`,
      );
    });
  }
  const lines = [
    ["NAME          LMIBENCH"],
    objective?.sense === "maximize" ? ["OBJSENSE", "    MAX"] : [],
    ["ROWS"],
    rows,
    ["COLUMNS"],
    columns.flat(),
    ["RHS"],
    sides,
    ["BOUNDS"],
    names.map((name) => card("FR", "BOUND", name)),
    ["ENDATA\n"],
  ];
  return { text: lines.flat().join("\n"), warnings: [] };
}
