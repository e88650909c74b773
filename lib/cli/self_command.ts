/** All that any command needs: files, the peers' programs and their environment, and the processor's name. */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-run",
  "--allow-sys=cpus",
];

/** The words that start this very program. */
export function selfCommand(): string[] {
  return [Deno.execPath(), "run", ...PERMISSIONS, Deno.mainModule];
}
