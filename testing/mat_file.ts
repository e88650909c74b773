// Writes MATLAB's level 5 files, for the tests of their reader.
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";

/** Rows of numbers, rows of complex ones, or a structure. */
export type MatInput = number[][] | { re: number[][]; im: number[][] } | Map<string, MatInput>;

export interface MatStyle {
  readonly isBig?: boolean;
  readonly isSparse?: boolean;
  readonly isCompressed?: boolean;
}

export function matFile(
  variables: Record<string, MatInput>,
  { isBig, isSparse, isCompressed }: MatStyle = {},
): Buffer {
  const whole = (...values: number[]): Buffer => {
    const bytes = Buffer.from(Int32Array.from(values).buffer);
    return isBig ? bytes.swap32() : bytes;
  };
  const element = (type: number, bytes: Uint8Array): Buffer =>
    bytes.length > 0 && bytes.length <= 4
      ? Buffer.concat([whole(bytes.length * 0x10000 + type), bytes], 8)
      : Buffer.concat([whole(type, bytes.length), bytes], 8 + 8 * Math.ceil(bytes.length / 8));
  const numbers = (values: number[]): Buffer => {
    if (values.every((value) => Number.isInteger(value) && Math.abs(value) < 128)) {
      return element(1, Buffer.from(Int8Array.from(values).buffer));
    }
    const bytes = Buffer.from(Float64Array.from(values).buffer);
    return element(9, isBig ? bytes.swap64() : bytes);
  };
  const variable = (name: string, value: MatInput): Buffer => {
    const framed = (flags: number, sizes: number[], ...data: Buffer[]): Buffer =>
      element(
        14,
        Buffer.concat([
          element(6, whole(flags, 0)),
          element(5, whole(...sizes)),
          element(1, Buffer.from(name)),
          ...data,
        ]),
      );
    if (value instanceof Map) {
      const names = Buffer.from([...value.keys()].map((key) => key.padEnd(16, "\0")).join(""));
      return framed(
        2,
        [1, 1],
        element(5, whole(16)),
        element(1, names),
        ...Array.from(value.values(), (field) => variable("", field)),
      );
    }
    const parts = Array.isArray(value) ? [value] : [value.re, value.im],
      [rows, columns] = [parts[0].length, parts[0][0]?.length ?? 0];
    const places = Array.from(
      { length: rows * columns },
      (_, p) => [p % rows, Math.floor(p / rows)],
    )
      .filter(([i, j]) => !isSparse || parts.some((part) => part[i][j] !== 0));
    const starts = Array.from(
      { length: columns + 1 },
      (_, column) => places.filter(([, j]) => j < column).length,
    );
    const indices = isSparse
      ? [element(5, whole(...places.map(([i]) => i))), element(5, whole(...starts))]
      : [];
    return framed(
      (isSparse ? 5 : 6) + (parts.length > 1 ? 0x800 : 0),
      [rows, columns],
      ...indices,
      ...parts.map((part) => numbers(places.map(([i, j]) => part[i][j]))),
    );
  };
  const packed = (bytes: Buffer): Buffer =>
    Buffer.concat([whole(15, deflateSync(bytes).length), deflateSync(bytes)]);
  return Buffer.concat([
    Buffer.from("MATLAB 5.0 MAT-file".padEnd(124) + (isBig ? "\x01\0MI" : "\0\x01IM")),
    ...Object.entries(variables).map(([name, value]) =>
      isCompressed ? packed(variable(name, value)) : variable(name, value)
    ),
  ]);
}
