// The files that a source refers to, as far as its text shows. Nothing is run to find them.
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isFile } from "../../peers/find_program.ts";

const SCRIPT_REFERENCES = [
  /\b(?:from|import|require)\s*\(?\s*["'`]((?:\.{0,2}\/|file:)[^"'`]+)["'`]/g,
  /\bnew URL\(\s*["'`]([^"'`]+)["'`]\s*,\s*import\.meta\.url/g,
  /\bimport\.meta\.resolve\(\s*["'`](\.\.?\/[^"'`]+)["'`]/g,
];
const STRING_OR_COMMENT = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`)|\/\/.*|\/\*[^]*?\*\//g;

/** What a TypeScript or JavaScript module imports, or finds from its own address, as it spells them. */
export function scriptReferences(text: string): string[] {
  const code = text.replace(STRING_OR_COMMENT, "$1");
  return SCRIPT_REFERENCES.flatMap((pattern) => [...code.matchAll(pattern)]).flatMap(([, url]) => {
    try {
      return url.startsWith("file:") ? fileURLToPath(url) : decodeURI(url.replace(/[?#].*/, ""));
    } catch {
      return [];
    }
  });
}

export function juliaReferences(text: string): string[] {
  const include = /^[^#\n]*\binclude\(\s*(?:joinpath\(\s*@__DIR__\s*,)?((?:\s*"[^"]+"\s*,?)+)\)/gm;
  return [...text.matchAll(include)].map(([, parts]) => join(...quoted(parts)));
}

function quoted(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|'([^']*)'/g)].map(([, a, b]) => a ?? b);
}

/** Python's statements, one a line and with no comments. */
function statementsOf(text: string): string[] {
  return text.replace(/"""[^]*?"""|'''[^]*?'''|("[^"\n]*"|'[^'\n]*')|#.*/g, "$1")
    .replace(/\\\r?\n|(?<=[(,])\s*\n|\n(?=\s*\))/g, " ").split(/[\r\n;]/);
}

/** The folders that a Python file adds to `sys.path`, where it finds them from `__file__`. */
export function pythonFolders(text: string, file: string): string[] {
  const values = new Map<string, string>();
  const filled = (code: string): string =>
    code.replace(/"[^"]*"|'[^']*'|(?<![.\w])\w+/g, (word) => values.get(word) ?? word);
  return statementsOf(text).flatMap((statement) => {
    const [, name, value] = /^\s*(\w+)\s*=(.*)/.exec(statement) ?? [];
    if (name && filled(value).includes("__file__")) values.set(name, filled(value).slice(0, 500));
    const code = /\bsys\.path\b/.test(statement) ? filled(statement) : "";
    if (!code.includes("__file__")) return [];
    const steps = [...code.matchAll(/dirname\(|\.parents\[(\d)\]|\.parent\b/g)]
      .flatMap(([, index = 0]) => Array(Number(index) + 1).fill(".."));
    return join(file, ...steps, ...quoted(code));
  });
}

/** The dotted names that Python code imports. A name after `from … import` may be a module too. */
export function pythonModules(text: string): string[] {
  const names = (list: string): string[] =>
    list.split(",").flatMap((item) => /[\p{L}\d_.]+/u.exec(item) ?? []);
  return statementsOf(text).flatMap((statement) => {
    const [, from, list] = /(?:^|:)\s*(?:from\s+([\p{L}\d_.]+)\s+)?import\b(.*)/u.exec(statement) ??
      [];
    if (list === undefined) {
      return /(?:import_module|__import__)\(\s*["']([\w.]+)["']/.exec(statement)?.[1] ?? [];
    }
    return from
      ? [from, ...names(list).map((name) => from + (from.endsWith(".") ? "" : ".") + name)]
      : names(list);
  });
}

/** The files that importing a module runs: its packages' and its own, in the first folder that has any. */
export function pythonFiles(name: string, importer: string, folders: readonly string[]): string[] {
  const [, dots, rest] = /^(\.*)(.*)/.exec(name)!, parts = rest.split(".").filter(Boolean);
  const bases = dots ? [resolve(dirname(importer), "../".repeat(dots.length - 1))] : folders;
  const filesIn = (base: string): string[] =>
    [
      ...dots ? [join(base, "__init__.py")] : [],
      ...parts.map((_, k) => join(base, ...parts.slice(0, k + 1))).flatMap((stem) =>
        [join(stem, "__init__.py"), `${stem}.py`].find(isFile) ?? []
      ),
    ].filter(isFile);
  return bases.map(filesIn).find(({ length }) => length > 0) ?? [];
}

/** The most folders that any one line of a source climbs. */
export function climbOf(text: string): number {
  return text.split("\n").reduce(
    (most, line) => Math.max(most, line.match(/(?<=["'`/\\])\.\.(?=["'`/\\])/g)?.length ?? 0),
    0,
  );
}
