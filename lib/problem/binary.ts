// The bits of doubles, which are the same on every engine where Math.log2 and ** are not.
const bits = new DataView(new ArrayBuffer(8));

/** log₂|value|, exact at powers of two and linear between them. */
export function roughLog2(value: number): number {
  bits.setFloat64(0, Math.abs(value));
  return bits.getUint32(0) / 0x100000 - 1023;
}

/** 2 to a whole power from −1022 to 1023. */
export function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) * 0x100000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** A finite double as integer·2^exponent, with the integer odd unless it is 0. */
function dyadic(value: number): { integer: bigint; exponent: number } {
  if (value === 0) return { integer: 0n, exponent: 0 };
  bits.setFloat64(0, Math.abs(value));
  const top = bits.getUint32(0), field = Math.floor(top / 0x100000);
  let whole = (top % 0x100000 + (field ? 0x100000 : 0)) * 0x100000000 + bits.getUint32(4);
  let exponent = (field || 1) - 1075;
  for (; whole % 65536 === 0; exponent += 16) whole /= 65536;
  for (; whole % 2 === 0; exponent++) whole /= 2;
  return { integer: BigInt(Math.sign(value) * whole), exponent };
}

/** Doubles, or the sums of two, as integers times one power of two. */
export function commonIntegers(
  high: ArrayLike<number>,
  low: ArrayLike<number> = [],
): { integers: bigint[]; exponent: number } {
  const parts = [...Array.from(high, dyadic), ...Array.from(low, dyadic)];
  const least = parts.reduce(
    (lowest, p) => p.integer ? Math.min(lowest, p.exponent) : lowest,
    Infinity,
  );
  const exponent = Number.isFinite(least) ? least : 0;
  const whole = parts.map((p) => p.integer << BigInt(p.exponent - exponent));
  return {
    integers: Array.from(high, (_, p) => whole[p] + (whole[high.length + p] ?? 0n)),
    exponent,
  };
}

export function magnitude(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

/** The bits of an integer, rounded up to a multiple of four. */
export function bitLength(integer: bigint): number {
  return 4 * magnitude(integer).toString(16).length;
}

/** a/b as a double, for integers of any size and a b that is not 0. */
export function ratio(a: bigint, b: bigint): number {
  const shift = 64 - bitLength(a) + bitLength(b);
  const scaled = Number((a << BigInt(Math.max(shift, 0))) / (b << BigInt(Math.max(-shift, 0))));
  const half = Math.min(Math.max(Math.round(-shift / 2), -1000), 1000);
  return scaled * powerOfTwo(half) * powerOfTwo(Math.min(Math.max(-shift - half, -1000), 1000));
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return magnitude(a);
}

/** The value of a double's last bit that is set, as a share of the double. */
export function lastBitShare(value: number): number {
  bits.setFloat64(0, value);
  const top = bits.getUint32(0) & 0xfffff | 0x100000, bottom = bits.getUint32(4);
  const last = bottom ? (bottom & -bottom) >>> 0 : (top & -top) * 0x100000000;
  return last / (top * 0x100000000 + bottom);
}
