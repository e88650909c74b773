// MATLAB's level 5 files, as far as numbers and structures go. Every size is checked against the bytes that are there.
import { InputError } from "../problem/input_error.ts";
import { LIMITS } from "./limits.ts";
import { inflated } from "./unpack.ts";

const HOW_TO_SAVE = "save it with save('problem.mat', 'A', 'b', 'c', 'K', '-v7')";

const HEADER = 128, MATRIX = 14, COMPRESSED = 15;
const STRUCT = 2, SPARSE = 5, FIRST_NUMERIC = 6, LAST_NUMERIC = 15, COMPLEX = 0x800;

type Read = (view: DataView, at: number, isLittle: boolean) => number;

/** By the code of a data type: its bytes, and what reads one. */
const TYPES = new Map<number, readonly [number, Read]>([
  [1, [1, (view, at) => view.getInt8(at)]],
  [2, [1, (view, at) => view.getUint8(at)]],
  [3, [2, (view, at, isLittle) => view.getInt16(at, isLittle)]],
  [4, [2, (view, at, isLittle) => view.getUint16(at, isLittle)]],
  [5, [4, (view, at, isLittle) => view.getInt32(at, isLittle)]],
  [6, [4, (view, at, isLittle) => view.getUint32(at, isLittle)]],
  [7, [4, (view, at, isLittle) => view.getFloat32(at, isLittle)]],
  [9, [8, (view, at, isLittle) => view.getFloat64(at, isLittle)]],
  [12, [8, (view, at, isLittle) => Number(view.getBigInt64(at, isLittle))]],
  [13, [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))]],
]);

interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

interface Numbers {
  readonly length: number;
  at(index: number): number;
}

export interface MatMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Visits the entries that are not zero. */
  forEach(visit: (row: number, column: number, real: number, imaginary: number) => void): void;
}

/** A variable, or a field of one. Its contents are looked at only when they are asked for. */
export class MatValue {
  readonly name: string;
  readonly #flags: number = 0;
  readonly #sizes: number[] = [0, 0];
  readonly #data: Generator<Element, undefined>;

  constructor(readonly file: MatFile, bytes: Uint8Array, name?: string) {
    this.#data = file.elementsOf(bytes);
    this.name = name ?? "a variable";
    if (bytes.length === 0) return;
    this.#flags = this.#numbers(2).at(0);
    // An object has no sizes here, and is of no use.
    if ((this.#flags & 0xff) > LAST_NUMERIC) return;
    const sizes = this.#numbers(2);
    this.#sizes = Array.from({ length: Math.min(sizes.length, 64) }, (_, k) => sizes.at(k));
    const own = textOf(this.#next().bytes);
    this.name = name ?? own;
  }

  matrix(): MatMatrix {
    const kind = this.#flags & 0xff, [rows, columns, ...more] = this.#sizes;
    if (rows === 0 || columns === 0) return { rows, columns, forEach() {} };
    const isMatrix = [rows, columns].every((size) => Number.isInteger(size) && size > 0) &&
      more.every((size) => size === 1);
    if (!isMatrix || (kind !== SPARSE && (kind < FIRST_NUMERIC || kind > LAST_NUMERIC))) {
      this.#fail("is not a matrix of numbers");
    }
    const [places, starts] = kind === SPARSE ? [this.#numbers(0), this.#numbers(columns + 1)] : [];
    const count = starts?.at(columns) ?? rows * columns;
    if (places && !(places.length >= count)) this.#fail("is damaged: it has too few row indices");
    const real = this.#numbers(count),
      imaginary = this.#flags & COMPLEX ? this.#numbers(count) : undefined;
    const forEach: MatMatrix["forEach"] = (visit) => {
      for (let column = 0, p = 0; column < columns; column++) {
        const end = starts?.at(column + 1) ?? p + rows;
        if (!(end >= p && end <= count) || (starts && starts.at(column) !== p)) {
          this.#fail("is damaged: its columns are out of order");
        }
        for (; p < end; p++) {
          const row = places?.at(p) ?? p % rows, re = real.at(p), im = imaginary?.at(p) ?? 0;
          if (!(Number.isInteger(row) && row >= 0 && row < rows)) {
            this.#fail(`is damaged: it has no row ${row + 1}`);
          }
          if (!Number.isFinite(4 * re) || !Number.isFinite(4 * im)) {
            this.#fail(`has ${Number.isFinite(4 * re) ? im : re} at (${row + 1}, ${column + 1})`);
          }
          if (re !== 0 || im !== 0) visit(row, column, re, im);
        }
      }
    };
    return { rows, columns, forEach };
  }

  fields(): Map<string, MatValue> {
    if ((this.#flags & 0xff) !== STRUCT || this.#sizes.some((size) => size !== 1)) {
      this.#fail("is not a single structure");
    }
    const width = this.#numbers(1).at(0),
      { bytes } = this.#next(),
      fields = new Map<string, MatValue>();
    for (let at = 0; width >= 1 && at < bytes.length; at += width) {
      const name = textOf(bytes.subarray(at, at + width));
      fields.set(name, new MatValue(this.file, this.#next().bytes, `${this.name}.${name}`));
    }
    return fields;
  }

  #fail(cause: string): never {
    return this.file.fail(`${this.name} ${cause}`);
  }

  #next(): Element {
    return this.#data.next().value ?? this.#fail("is cut short");
  }

  #numbers(least: number): Numbers {
    const { type, bytes } = this.#next(),
      [width, read] = TYPES.get(type) ?? this.#fail(`is damaged: ${type} is no type of number`);
    const view = viewOf(bytes), length = Math.floor(bytes.length / width), { isLittle } = this.file;
    if (!(length >= least)) {
      this.#fail(`is damaged: it has ${length} numbers where ${least} belong`);
    }
    return { length, at: (index) => read(view, index * width, isLittle) };
  }
}

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const textOf = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes.subarray(0, 64)).replace(/\0.*/s, "").replace(/[^ -~]/g, "?");

export class MatFile {
  readonly isLittle: boolean;
  readonly variables = new Map<string, MatValue>();

  constructor(bytes: Uint8Array, readonly name: string) {
    const mark = textOf(bytes.subarray(HEADER - 2, HEADER));
    this.isLittle = mark === "IM";
    if (mark !== "IM" && mark !== "MI") {
      this.fail("its header is cut short or damaged; it must be copied as a binary file");
    }
    if (viewOf(bytes).getUint16(HEADER - 4, this.isLittle) !== 0x100) {
      this.fail(`a MAT-file of version 7.3 is HDF5, which is not read; ${HOW_TO_SAVE}`);
    }
    let room: number = LIMITS.bytes;
    for (const outer of this.elementsOf(bytes.subarray(HEADER))) {
      const unpacked = outer.type === COMPRESSED
        ? inflated(outer.bytes, name, room, "compressed")
        : undefined;
      const element = unpacked ? this.elementsOf(unpacked).next().value : outer;
      room -= unpacked?.length ?? 0;
      if (element?.type !== MATRIX) {
        this.fail(
          `byte ${
            outer.bytes.byteOffset - bytes.byteOffset
          }: no variable begins here, so it is damaged`,
        );
      }
      const value = new MatValue(this, element.bytes);
      this.variables.set(value.name, value);
    }
  }

  fail(cause: string): never {
    throw new InputError(`${this.name}: ${cause}`);
  }

  *elementsOf(bytes: Uint8Array): Generator<Element, undefined> {
    const view = viewOf(bytes);
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) this.fail("it ends within a tag, so it is cut short or damaged");
      // A few bytes of data share the eight of their tag.
      const head = view.getUint32(at, this.isLittle),
        isSmall = head >= 0x10000,
        type = head & 0xffff;
      const length = isSmall ? Math.floor(head / 0x10000) : view.getUint32(at + 4, this.isLittle),
        start = at + (isSmall ? 4 : 8);
      if (length > (isSmall ? 4 : bytes.length - start)) {
        this.fail(`a part of ${length} bytes does not fit, so it is cut short or damaged`);
      }
      yield { type, bytes: bytes.subarray(start, start + length) };
      at = isSmall ? at + 8 : start + (type === COMPRESSED ? length : 8 * Math.ceil(length / 8));
    }
  }
}
