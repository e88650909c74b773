import { dirname, join, relative, resolve, sep } from "node:path";
import config from "../deno.json" with { type: "json" };
import { assert } from "../testing/assert.ts";
import { ROOT } from "../testing/needs.ts";
import { VERSION } from "./version.ts";

const LAYERS = [
  "linalg",
  "problem",
  "verify",
  "oracles",
  "methods",
  "solve",
  "check",
  "constants",
  "precondition",
  "api",
  "theory",
  "modelling",
  "instances",
  "formats",
  "proof",
  "peers",
  "bench",
  "analysis",
  "report",
  "cli",
];
const LIB = join(ROOT, "lib");

const layerOf = (path: string) => relative(LIB, path).split(sep)[0];
const importsOf = ({ path, code }: { path: string; code: string }) =>
  Array.from(
    code.matchAll(/(?:from |import\()"(\.[^"]+)"/g),
    ([, to]) => resolve(dirname(path), to),
  );

function* sources(folder: string): Generator<{ path: string; layer: string; code: string }> {
  for (const { name, isDirectory } of Deno.readDirSync(folder)) {
    const path = join(folder, name);
    if (isDirectory) yield* sources(path);
    if (!/(?<!_test|\.wasm)\.ts$/.test(name) || folder === LIB) continue;
    const code = Deno.readTextFileSync(path).replace(/\/\*.*?\*\//gs, "").replace(
      /(^|\s)\/\/.*$/gm,
      "",
    );
    yield { path, layer: layerOf(path), code };
  }
}

const files = [...sources(LIB)];
const within = (last: string) =>
  files.filter(({ layer }) => LAYERS.indexOf(layer) <= LAYERS.indexOf(last));

Deno.test("imports run from later layers to earlier ones", () => {
  assert.ok(files.length > 50);
  for (const { path, layer, code } of files) {
    for (const target of importsOf({ path, code })) {
      const imported = layerOf(target);
      const allowed = LAYERS.includes(imported)
        ? LAYERS.indexOf(imported) <= LAYERS.indexOf(layer)
        : imported === "version.ts" || layer === "cli";
      assert.ok(allowed, `${path} imports ${target}`);
    }
  }
});

Deno.test("the verifier reaches no kernel, oracle or method, by any chain of imports", () => {
  const reached = new Set(files.filter(({ layer }) => layer === "verify"));
  assert.ok(reached.size > 5);
  for (const file of reached) {
    for (const target of importsOf(file)) {
      const indexes = /(sorted_order|triangle_count|fronts|minimum_degree)\.ts$/.test(target);
      assert.ok(
        indexes || ["verify", "problem"].includes(layerOf(target)),
        `${file.path}: ${target}`,
      );
      reached.add(files.find(({ path }) => path === target)!);
    }
  }
});

Deno.test("the solve command loads no other command, reader, peer or large package at its start", () => {
  const loaded = new Set([join(LIB, "cli", "main.ts"), join(LIB, "cli", "solve.ts")]),
    packages = new Set();
  for (const path of loaded) {
    const { code = "" } = files.find((file) => file.path === path) ?? {};
    for (const [, to] of code.matchAll(/^import (?!type )[^;]*?from "([^"]+)"/gm)) {
      if (to.startsWith(".")) loaded.add(resolve(dirname(path), to));
      else packages.add(to.split("/")[0]);
    }
  }
  assert.deepEqual([...packages].sort(), ["pure-rand"]);
  for (const path of loaded) {
    assert.doesNotMatch(
      relative(LIB, path),
      /^proof|peers|paper|analysis|read_(mps|sdpa)|bench\.ts/,
    );
  }
});

Deno.test("no code outside linalg/ knows an address or calls a kernel", () => {
  const raw =
    /\b(f64|u32|\w*Address|address|rowStride|stride)\b|arena\.kernels|\bkernels\.\w|\.(doubles|indices)\(|>>> [23]/;
  for (const { path, layer, code } of within("proof")) {
    if (layer !== "linalg") assert.doesNotMatch(code, raw, path);
  }
});

Deno.test("nothing that reaches results uses arithmetic that differs between engines", () => {
  const inexact =
    /Math\.(?!abs|max|min|sqrt|sign|floor|ceil|round|clz32|SQRT|PI|LN)\w+|[\w)] \*\* |relaxed_|localeCompare/;
  for (const { path, code } of within("proof")) assert.doesNotMatch(code, inexact, path);
});

Deno.test("the library groups and iterates with nothing that Node 20 lacks", () => {
  const newer = /\.groupBy\(|\.(keys|values|entries)\(\)\s*\.(?!next)\w+\(/;
  for (const { path, code } of within("proof")) assert.doesNotMatch(code, newer, path);
});

Deno.test("the solvers and formats touch no file, process or terminal", () => {
  for (const { path, code } of within("proof")) {
    const rest = path.endsWith("openblas.ts")
      ? code.replace(/Deno\.(permissions|PermissionDescriptor|dlopen|Unsafe|env\.get|build)/g, "")
      : code;
    assert.doesNotMatch(rest, /\bDeno\.|"node:|console\./, path);
  }
});

Deno.test("the version in the code is the package's", () => {
  assert.equal(VERSION, config.version);
});

Deno.test("inside methods/ and solve/, no chain of imports returns to a file or to its folder", () => {
  const own = files.filter(({ layer }) => layer === "methods" || layer === "solve");
  const partOf = (path: string) => relative(LIB, path).split(sep).slice(0, 2).join(sep);
  for (const nameOf of [(path: string) => path, partOf]) {
    const edges = Map.groupBy(own, ({ path }) => nameOf(path));
    const done = new Set<string>();
    const visit = (name: string, chain: string[]): void => {
      assert.ok(!chain.includes(name), [...chain, name].join(" → "));
      if (done.has(name)) return;
      const targets = (edges.get(name) ?? []).flatMap(importsOf).map(nameOf);
      for (const target of targets) if (target !== name) visit(target, [...chain, name]);
      done.add(name);
    };
    for (const name of edges.keys()) visit(name, []);
  }
});
