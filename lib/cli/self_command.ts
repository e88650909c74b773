import { ownPermissions } from "./own_permissions.ts";

/** All that any command needs: files, the peers' programs and their environment, OpenBLAS, and the processor's name. */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-run",
  "--allow-ffi",
  "--allow-sys=cpus",
];

/** The words that start this very program. */
export function selfCommand(): string[] {
  return [Deno.execPath(), "run", ...PERMISSIONS, Deno.mainModule];
}

/** The same, with this process's permissions, since a user's code may need any. `others` stand in for the kinds that it lacks. */
export function selfWithOwnPermissions(others: readonly string[] = []): string[] {
  const own = ownPermissions(), kindOf = (flag: string): string => flag.split("=")[0];
  const added = others.filter((flag) => !own.map(kindOf).includes(kindOf(flag)));
  return [Deno.execPath(), "run", "--quiet", "--no-prompt", ...own, ...added, Deno.mainModule];
}
