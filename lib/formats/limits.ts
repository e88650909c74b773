/** The most that a file may ask for. Each is checked before anything of that size is allocated. */
export const LIMITS = {
  /** Of the file, and of its text once unpacked. */
  bytes: 400_000_000,
  variables: 10_000_000,
  blocks: 1_000_000,

  /** Over all blocks. */
  rows: 10_000_000,
} as const;
