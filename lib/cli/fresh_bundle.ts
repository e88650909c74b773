/** Within a checkout: the bundle's folder, and the list there of the sources that it was built from. */
export const BUNDLE = "dist/", STAMPS = `${BUNDLE}sources.json`;

/** A checkout's address, and for each source its path and its stamp. */
export interface Stamps {
  readonly root: string;
  readonly sources: readonly (readonly [string, string])[];
}

/** What changes whenever the file does. */
export function stampOf(path: string): string {
  const { size, mtime, ctime } = Deno.statSync(path);
  return `${size} ${mtime?.getTime()} ${ctime?.getTime()}`;
}

/** The address of a checkout's bundle, unless it has none, or a source has changed or moved since. */
export function freshBundle(root: URL): string | undefined {
  try {
    const built: Stamps = JSON.parse(Deno.readTextFileSync(new URL(STAMPS, root)));
    const isFresh = built.root === root.href &&
      built.sources.every(([path, stamp]) => stampOf(path) === stamp);
    return isFresh ? new URL(`${BUNDLE}solve_main.js`, root).href : undefined;
  } catch {
    return undefined;
  }
}
