// @ts-types="@types/pako"
import { Inflate } from "pako";
import { InputError } from "../problem/input_error.ts";
import { LIMITS } from "./limits.ts";
import { isGzip } from "./recognise.ts";

/** The bytes themselves, or what they unpack to if they are gzip. It stops at `limit` bytes. */
export function unpack(bytes: Uint8Array, file: string, limit: number = LIMITS.bytes): Uint8Array {
  return isGzip(bytes, file) ? inflated(bytes, file, limit, "gzip") : bytes;
}

/** What gzip or zlib data unpacks to. `what` is its name in an error. */
export function inflated(bytes: Uint8Array, file: string, limit: number, what: string): Uint8Array {
  // DecompressionStream would refuse a file of several members, as bgzip and `cat` make them.
  const inflater = new Inflate(), parts: Uint8Array[] = [];
  let size = 0, complete = false;
  inflater.onData = (part) => {
    size += parts[parts.push(part as Uint8Array) - 1].length;
    if (size > limit) {
      throw new InputError(`${file}: it unpacks to more than the limit of ${limit} bytes`);
    }
  };
  inflater.onEnd = (status) => void (complete = status === 0);
  inflater.push(bytes, true);
  if (!complete) throw new InputError(`${file}: the ${what} data is damaged or cut short`);
  const whole = new Uint8Array(size);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
