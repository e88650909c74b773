/** A problem as text, and what the format could not hold. */
export interface Written {
  /** The file's contents. */
  readonly text: string;
  /** What was changed or left out. */
  readonly warnings: readonly string[];
}
