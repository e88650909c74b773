// Writes the library as one module that a browser loads as it is, with the licences of the packages in it.
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { VERSION } from "../lib/version.ts";
import { run } from "./run.ts";

export const BROWSER_FILE = "lmibench.browser.js";

const ROOT = fileURLToPath(new URL("../", import.meta.url));

function licenceAbove(path: string): string {
  const folder = dirname(path), names = Array.from(Deno.readDirSync(folder), ({ name }) => name);
  const licence = names.find((name) => /^licen[cs]e/i.test(name));
  if (folder === path) throw new Error("a bundled package has no licence file");
  if (!licence || !names.includes("package.json")) return licenceAbove(folder);
  const { name, version } = JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));
  return `${name} ${version}\n\n${Deno.readTextFileSync(join(folder, licence)).trim()}`;
}

export function bundleForBrowser(target: string): void {
  const bundle = (...flags: string[]): string =>
    run(
      Deno.execPath(),
      "bundle",
      "--quiet",
      "--platform=browser",
      ...flags,
      join(ROOT, "lib", "mod.ts"),
    );
  // Unless it is minified, a bundle names each file that went into it.
  const sources = Array.from(
    bundle().matchAll(/^\/\/ (.+\.[cm]?js)$/gm),
    ([, path]) => resolve(path),
  );
  const notices = [
    `lmibench ${VERSION}\n\n${Deno.readTextFileSync(join(ROOT, "LICENSE")).trim()}`,
    ...new Set(sources.map(licenceAbove)),
  ];
  Deno.writeTextFileSync(
    target,
    `/*!\n${notices.join("\n\n\n").replaceAll("*/", "* /")}\n*/\n${bundle("--minify")}`,
  );
}

if (import.meta.main) {
  const [target = BROWSER_FILE] = Deno.args;
  bundleForBrowser(target);
  console.log(resolve(target));
}
