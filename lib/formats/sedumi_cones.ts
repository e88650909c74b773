// SeDuMi's K, and where each entry of its x stands among a conic form's variables.
import { triangleCount } from "../linalg/triangle_count.ts";
import { type Cone, entryCount } from "../problem/conic/conic_form.ts";
import { whyBeyondLimits } from "./conic_limits.ts";
import { LIMITS } from "./limits.ts";
import type { MatFile, MatValue } from "./mat_file.ts";

const FIELDS = ["f", "l", "q", "r", "s", "xcomplex", "scomplex", "ycomplex"] as const;
const OTHER_CONES = new Map([
  ["e", "exponential cones"],
  ["ep", "exponential cones"],
  ["ed", "exponential cones"],
  ["p", "power cones"],
  ["rank", "rank constraints"],
]);

/** Each field's entries that are not zero. */
export type SedumiK = Record<typeof FIELDS[number], number[]>;

export function fieldsOfK(K: MatValue | undefined, file: MatFile): SedumiK {
  const lists = Object.fromEntries(FIELDS.map((name) => [name, [] as number[]]));
  for (const [name, field] of K?.fields() ?? []) {
    field.matrix().forEach((_, __, value, imaginary) => {
      if (!Object.hasOwn(lists, name)) {
        file.fail(
          `${
            OTHER_CONES.get(name) ?? "cones of an unknown kind"
          } (K.${name}) are not supported; K may have ${FIELDS.join(", ")}`,
        );
      }
      if (!Number.isInteger(value) || value < 0 || imaginary !== 0) {
        file.fail(`K.${name} must hold whole numbers from 0 up, not ${value}`);
      }
      if (lists[name].push(value) > LIMITS.blocks) {
        file.fail(`K.${name} has over ${LIMITS.blocks} entries`);
      }
    });
  }
  return lists as SedumiK;
}

/** One of x's parts: where it begins there and in the form, and which of its entries are complex, if it is no matrix. */
interface Stretch {
  readonly cone: Cone;
  readonly size: number;
  readonly inFile: number;
  readonly inForm: number;
  readonly complex: ReadonlyMap<number, number>;
}

export class SedumiCones {
  /** The length of SeDuMi's x. */
  readonly length: number;
  readonly isComplex: boolean;
  readonly #stretches: Stretch[] = [];

  constructor({ f, l, q, r, s, xcomplex, scomplex }: SedumiK, file: MatFile) {
    const given = [["free", f], ["nonnegative", l], ["quadratic", q], ["rotated", r], [
      "symmetric",
      s,
    ]] as const;
    const complex = [...new Set(xcomplex)].sort((a, b) => b - a), hermitian = new Set(scomplex);
    let inFile = 0, inForm = 0;
    for (const [kind, sizes] of given) {
      sizes.forEach((size, k) => {
        const own = new Map<number, number>(),
          firstComplex =
            { free: 0, nonnegative: size, quadratic: 1, rotated: 2, symmetric: 0 }[kind];
        if (kind === "rotated" && size < 2) {
          file.fail("a rotated cone in K.r needs at least 2 entries");
        }
        while (kind !== "symmetric" && complex.length > 0 && complex.at(-1)! <= inFile + size) {
          const place = complex.pop()! - 1 - inFile;
          if (place < firstComplex) {
            file.fail(
              `K.xcomplex has ${inFile + place + 1}, an entry that its cone needs to be real`,
            );
          }
          own.set(place, size + own.size);
        }
        const cone: Cone = {
          kind: kind === "symmetric" && hermitian.delete(k + 1) ? "hermitian" : kind,
          size: size + own.size,
        };
        this.#stretches.push({ cone, size, inFile, inForm, complex: own });
        inFile += kind === "symmetric" ? size * size : size;
        inForm += entryCount(cone);
      });
    }
    if (complex.length > 0) {
      file.fail(
        `K.xcomplex has ${complex[0]}, which is beyond the entries of K.f, K.l, K.q and K.r`,
      );
    }
    if (hermitian.size > 0) {
      file.fail(`K.scomplex has ${[...hermitian][0]}, but K.s has only ${s.length} matrices`);
    }
    const beyond = whyBeyondLimits(this.cones, []);
    if (beyond) file.fail(`K: ${beyond}`);
    this.length = inFile;
    this.isComplex = xcomplex.length + scomplex.length > 0;
  }

  get cones(): Cone[] {
    return this.#stretches.map(({ cone }) => cone);
  }

  /** The variables that are an entry's real and imaginary part, and the sign of the second. That is 0 where it has none. */
  partsOf(entry: number): [real: number, imaginary: number, sign: number] {
    const stretches = this.#stretches;
    let low = 0;
    for (let high = stretches.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (stretches[middle].inFile <= entry) low = middle;
      else high = middle;
    }
    const { cone: { kind }, size, inFile, inForm, complex } = stretches[low],
      place = entry - inFile;
    if (kind !== "symmetric" && kind !== "hermitian") {
      return [inForm + place, inForm + (complex.get(place) ?? 0), Number(complex.has(place))];
    }
    const i = place % size, j = (place - i) / size, row = Math.max(i, j), column = Math.min(i, j);
    const sign = kind === "hermitian" ? Math.sign(i - j) : 0;
    return [
      inForm + triangleCount(row) + column,
      sign && inForm + triangleCount(size) + triangleCount(row - 1) + column,
      sign,
    ];
  }

  /** SeDuMi's x, and after it the imaginary parts if it has any. */
  inFileOrder(x: Float64Array): Float64Array {
    const { length, isComplex } = this, whole = new Float64Array(isComplex ? 2 * length : length);
    for (let entry = 0; entry < length; entry++) {
      const [real, imaginary, sign] = this.partsOf(entry);
      whole[entry] = x[real];
      if (sign) whole[length + entry] = sign * x[imaginary];
    }
    return whole;
  }
}
