// The manual's test shows that each recipe prints what its comment says. This shows that to be right.
import { join } from "node:path";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { assert } from "../../testing/assert.ts";
import { ROOT } from "../../testing/needs.ts";

const A = new Matrix([[0, 1], [-1, -0.2]]), BBt = Matrix.diag([0, 1]), CtC = Matrix.diag([1, 0]);

/** Where Ẋ = FᵀX + XF + Q − XRX settles, from 0. */
function riccati(F: Matrix, Q: Matrix, R: Matrix) {
  const X = Matrix.zeros(2, 2);
  for (let step = 0; step < 10_000; step++) {
    X.add(F.transpose().mmul(X).add(X.mmul(F)).add(Q).sub(X.mmul(R).mmul(X)).mul(0.02));
  }
  return X;
}

const gainAt = (frequency: number) => 1 / Math.hypot(1 - frequency ** 2, 0.2 * frequency);
const peak = Math.max(...Array.from({ length: 20_000 }, (_, k) => gainAt(k / 1e4)));

function impulseEnergy() {
  const turn = Math.sqrt(0.99);
  let sum = 0;
  for (let t = 0; t < 200; t += 0.001) {
    sum += 0.001 * (Math.exp(-0.1 * t) * Math.sin(turn * t) / turn) ** 2;
  }
  return sum;
}

function distanceToCorrelations() {
  const given = new Matrix([[1, 1, 0], [1, 1, 1], [0, 1, 1]]);
  let X = given.clone(), correction = Matrix.zeros(3, 3);
  for (let step = 0; step < 200; step++) {
    const R = Matrix.sub(X, correction),
      { realEigenvalues, eigenvectorMatrix: V } = new EigenvalueDecomposition(R, {
        assumeSymmetric: true,
      });
    X = V.mmul(Matrix.diag(realEigenvalues.map((value) => Math.max(value, 0)))).mmul(V.transpose());
    correction = Matrix.sub(X, R);
    for (let i = 0; i < 3; i++) X.set(i, i, 1);
  }
  return X.sub(given).norm("frobenius");
}

Deno.test("what each recipe prints is the value found without an LMI", () => {
  const text = Deno.readTextFileSync(join(ROOT, "docs", "cookbook.md"));
  const printed = Object.fromEntries(
    Array.from(
      text.matchAll(/^## (.*)[^]*?console\.log.*; \/\/ (.*)/gm),
      ([, title, value]) => [title, value],
    ),
  );
  const gain = (entries: number[]) => entries.map((entry) => entry.toFixed(2)).join(" ");
  const rate = (-Math.max(...new EigenvalueDecomposition(A).realEigenvalues)).toFixed(4);
  assert.deepEqual(printed, {
    "The H∞ norm": peak.toFixed(4),
    "The H₂ norm": Math.sqrt(impulseEnergy()).toFixed(4),
    // Its equation has the term (γ⁻² − 1)·XBBᵀX, and so a solution while (γ⁻² − 1)·peak² < 1.
    "H∞ state feedback": (peak / Math.hypot(1, peak)).toFixed(4),
    "H₂ state feedback": gain(riccati(A, CtC, BBt).mul(-1).getRow(1)),
    "An observer": gain(riccati(A.transpose(), BBt, CtC).getColumn(0)),
    "Poles in a region": "true",
    "A decay rate": `${rate} ${rate}`,
    "The nearest correlation matrix": distanceToCorrelations().toFixed(4),
    "The largest ellipsoid": (Math.PI / Math.sqrt(27) * (4 * 2 / 2)).toFixed(4),
    "Telling two quantum states apart": ((1 + Math.sqrt(1 - 0.5)) / 2).toFixed(4),
  });
});
