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

const OPTIONAL = ["read", "write", "env", "run", "sys", "net", "ffi", "import"] as const;

/** The same, with the permissions that this process has in full, since a user's code may need any. */
export function selfWithOwnPermissions(): string[] {
  const has = (descriptor: Deno.PermissionDescriptor): boolean => {
    const { state, partial } = Deno.permissions.querySync(descriptor);
    return state === "granted" && !partial;
  };
  const flags = OPTIONAL.filter((name) => has({ name })).map((name) => `--allow-${name}`);
  if (!has({ name: "sys" }) && has({ name: "sys", kind: "cpus" })) flags.push("--allow-sys=cpus");
  return [Deno.execPath(), "run", "--quiet", "--no-prompt", ...flags, Deno.mainModule];
}
