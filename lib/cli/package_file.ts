import { fileURLToPath } from "node:url";

/** The path of a file in a package that has been imported. By default it is the package's main module. */
export function packageFile(name: string, version: string, within = ""): string {
  // A copy on a registry has no import map, and publishing rewrites only its imports.
  const isLocal = import.meta.url.startsWith("file:");
  return fileURLToPath(
    import.meta.resolve(`${isLocal ? name : `npm:${name}@${version}`}${within}`),
  );
}
