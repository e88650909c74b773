/** All of a file, or its text in parts. */
export type Contents = string | Uint8Array | Generator<string>;

export function writeAll(file: Pick<Deno.FsFile, "writeSync">, contents: Contents): void {
  if (typeof contents !== "string" && !(contents instanceof Uint8Array)) {
    for (const part of contents) writeAll(file, part);
    return;
  }
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  for (let at = 0; at < bytes.length;) at += file.writeSync(bytes.subarray(at));
}
