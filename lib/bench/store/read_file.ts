// Reading whole files, with errors that a user can act on.
import { decodeText } from "../../formats/decode_text.ts";
import { LIMITS } from "../../formats/limits.ts";
import { InputError, messageOf } from "../../problem/input_error.ts";

/** The system's reason, without its error number and the name of the call. */
export function fileError(action: string, path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const cause = messageOf(error).replace(/ \(os error \d+\).*/s, "");
  return new InputError(`${path}: cannot ${action}: ${cause}`, { cause: error });
}

export function exists(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw fileError("open it", path, error);
  }
}

export function readBytes(path: string): Uint8Array {
  try {
    const { size } = Deno.statSync(path);
    if (size <= LIMITS.bytes) return Deno.readFileSync(path);
    throw new InputError(`${path}: its ${size} bytes are over the limit of ${LIMITS.bytes}`);
  } catch (error) {
    throw fileError("read it", path, error);
  }
}

export function readText(path: string): string {
  return decodeText(readBytes(path), path);
}
