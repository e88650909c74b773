// A stand-alone solver for own_command.ts. It reads the scalar rows of a sparse SDPA file, each of
// which means Σ xᵢFᵢ − F₀ ≥ 0, and projects on them in turn.
const [file, tolerance] = Deno.args;
const [variables, , , , ...entries] = Deno.readTextFileSync(file).trim().split("\n");

const rows = new Map<string, number[]>();
for (const entry of entries) {
  const [term, block, row, , value] = entry.split(" ").map(Number), key = `${block} ${row}`;
  if (!rows.has(key)) rows.set(key, new Array(Number(variables) + 1).fill(0));
  rows.get(key)![term] = value;
}

const x: number[] = new Array(Number(variables)).fill(0);
for (let moved = true; moved;) {
  moved = false;
  for (const [constant, ...normal] of rows.values()) {
    const shortfall = constant - normal.reduce((sum, a, i) => sum + a * x[i], 0);
    if (shortfall <= Number(tolerance) / 2) continue;
    const square = normal.reduce((sum, a) => sum + a * a, 0);
    normal.forEach((a, i) => x[i] += shortfall / square * a);
    moved = true;
  }
}
console.log(x.join(" "));
