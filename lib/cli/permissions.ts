/** All that any command needs: files, the peers' programs and their environment, and the processor's name. */
export const PERMISSIONS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-run",
  "--allow-sys=cpus",
];
