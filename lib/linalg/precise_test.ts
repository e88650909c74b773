import { assert, assertNear } from "../../testing/assert.ts";
import { forRandom, pick } from "../../testing/property.ts";
import type { Random } from "../instances/random.ts";
import { dyadic, ratio } from "../problem/binary.ts";
import { Arena } from "./arena.ts";
import { PreciseQr } from "./precise_qr.ts";
import { DampedLeastSquares } from "./damped_least_squares.ts";
import { over, type Precise } from "./precise.ts";
import { factorTriangle, multiplyTriangles } from "./precise_triangle.ts";
import { PreciseVector } from "./precise_vector.ts";
import { triangleCount } from "./triangle_count.ts";

/** A double-double as an exact integer, in units of 2^−300. */
function exact([high, low]: Precise): bigint {
  const { integer, exponent } = dyadic([high, low]);
  return integer << BigInt(exponent + 300);
}

const times = (a: bigint, b: bigint) => a * b >> 300n;
const error = (actual: Precise, expected: bigint) =>
  Math.abs(ratio(exact(actual) - expected, 1n << 300n));
const entries = (vector: PreciseVector) =>
  Array.from({ length: vector.length }, (_, i) => exact(vector.get(i)));

function randomVector(arena: Arena, random: Random, length: number) {
  const vector = PreciseVector.zeros(arena, length);
  for (let i = 0; i < length; i++) {
    const high = random.between(-1, 1);
    vector.set(i, high, high * 2 ** -54 * random.between(-1, 1));
  }
  return vector;
}

Deno.test("sums, products and quotients in double-double have 30 digits, at odd and even lengths", () => {
  forRandom(40, (random) => {
    const arena = new Arena(), n = pick(random, [1, 2, 3, 8, 9]);
    const room = randomVector(arena, random, n + 1), y = room.part(0, n), beyond = room.get(n);
    const x = randomVector(arena, random, n), a = x.get(0), [xs, ys] = [x, y].map(entries);
    assert.ok(error(x.dot(y), xs.reduce((sum, entry, i) => sum + times(entry, ys[i]), 0n)) < 1e-30);
    y.addScaled(a, x);
    xs.forEach((entry, i) => assert.ok(error(y.get(i), ys[i] + times(exact(a), entry)) < 1e-31));
    y.setTimes(x, x).scale(over([1, 0], a));
    xs.forEach((entry, i) =>
      assert.ok(error(y.get(i), entry * entry / exact(a)) < 1e-30 / Math.abs(a[0]))
    );
    assert.deepEqual(room.get(n), beyond);
  });
});

Deno.test("a congruence, a product and a factor in double-double have 30 digits", () => {
  forRandom(12, (random) => {
    const arena = new Arena(), n = pick(random, [1, 2, 5]), count = triangleCount(n);
    const [s, l, out, square] = [0, 1, 2, 3].map(() => randomVector(arena, random, count));
    for (let p = 0; p < count; p++) if (random.between(0, 1) < 0.5) s.set(p, 0);
    out.setCongruence(n, s, l, PreciseVector.zeros(arena, n));
    multiplyTriangles(n, [l, l], square);
    const at = (i: number, j: number) => triangleCount(Math.max(i, j)) + Math.min(i, j);
    const factor = PreciseVector.zeros(arena, count).copy(s);
    for (let i = 0; i < n; i++) factor.set(at(i, i), n + 1);
    const [S, L, D] = [s, l, factor].map(entries);
    factorTriangle(n, factor);
    const F = entries(factor),
      lower = (M: bigint[], i: number, j: number) => i < j ? 0n : M[at(i, j)];
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let congruence = 0n, product = 0n, rebuilt = 0n;
        for (let p = 0; p < n; p++) {
          product += times(lower(L, i, p), lower(L, p, j));
          rebuilt += times(lower(F, i, p), lower(F, j, p));
          for (let q = 0; q < n; q++) {
            congruence += times(times(lower(L, p, i), S[at(p, q)]), lower(L, q, j));
          }
        }
        assert.ok(error(out.get(at(i, j)), congruence) < 1e-30);
        assert.ok(error(square.get(at(i, j)), product) < 1e-30);
        assert.ok(error([0, 0], rebuilt - D[at(i, j)]) < 1e-30);
      }
    }
  });
});

Deno.test("QR solves a system that is singular to doubles, and notices a dependent column", () => {
  const arena = new Arena(), qr = new PreciseQr(arena, 3, 3), side = PreciseVector.zeros(arena, 3);
  qr.columns[0].write([1, 1, 1]);
  qr.columns[1].write([1, 1, 1]).set(2, 1, 2 ** -70);
  qr.columns[2].write([2, 2, 2]);
  side.addScaled(3, qr.columns[0]).addScaled(-2, qr.columns[1]);
  qr.factor(1e-28);
  assert.deepEqual([...qr.dependent], [0, 0, 1]);
  const x = PreciseVector.zeros(arena, 3);
  qr.columns.forEach((column, j) => {
    x.set(j, ...column.dot(side));
    side.subtractScaled(x.get(j), column);
  });
  qr.solve(x).highs().forEach((entry, j) => assertNear(entry, [3, -2, 0][j], 1e-9));
});

Deno.test("a damped least-squares solution has no gradient, whether J is wide or tall", () => {
  forRandom(20, (random) => {
    const [rows, columns] = [0, 1].map(() => pick(random, [1, 3, 7])), damping = 0.01;
    const draw = (length: number) => new Float64Array(length).map(() => random.between(-1, 1));
    const J = Array.from({ length: rows }, () => draw(columns)), side = draw(rows);
    const system = new DampedLeastSquares(new Arena(), rows, columns);
    system.begin(damping);
    J.forEach((row, i) => row.forEach((value, j) => system.add(i, j, value)));
    const x = system.solve(side).highs();
    const misses = J.map((row, i) => row.reduce((sum, value, j) => sum + value * x[j], -side[i]));
    x.forEach((entry, j) =>
      assertNear(
        J.reduce((sum, row, i) => sum + row[j] * misses[i], damping * damping * entry),
        0,
        1e-13,
      )
    );
  });
});
