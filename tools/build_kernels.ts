// Compiles lib/linalg/assembly into lib/linalg/kernels.wasm.ts; `--check` only compares the two.
import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";

const SOURCE = "lib/linalg/assembly/mod.ts";
const TARGET = "lib/linalg/kernels.wasm.ts";

async function compile(): Promise<Map<string, Uint8Array | string>> {
  const files = new Map<string, Uint8Array | string>();
  const { error, stderr } = await asc.main([
    SOURCE,
    ...["--outFile", "kernels.wasm", "--bindings", "raw", "--runtime", "stub"],
    ...["--enable", "simd", "--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert"],
    ...["--use", "abort=", "--disableWarning", "112,201"],
  ], {
    // The compiler adds .ts to every import, and Deno wants it there already.
    readFile: (name) => Deno.readTextFile(name.replace(/\.ts\.ts$/, ".ts")).catch(() => null),
    writeFile: (name, contents) => void files.set(name, contents),
  });
  if (error) throw new Error(`Cannot compile ${SOURCE}:\n${stderr.toString()}`);
  return files;
}

/** The compiler's own declarations, as the members of an interface. */
function members(declarations: string): string[] {
  return [...declarations.matchAll(/export function (.*);/g)].map(([, signature]) =>
    `  ${signature.replace(/\): boolean$/, "): 0 | 1")};`
  );
}

const files = await compile();
const binary = Buffer.from(files.get("kernels.wasm") as Uint8Array).toString("base64");
const text = `// deno-fmt-ignore-file
// Written by \`deno task kernels\` from ./assembly, where each kernel is documented. Do not edit.

export interface Kernels {
  memory: WebAssembly.Memory;
${members(files.get("kernels.d.ts") as string).join("\n")}
}

export const KERNELS_BASE64: string = \`
${binary.replace(/.{100}/g, "$&\n")}
\`;
`;

if (!Deno.args.includes("--check")) {
  await Deno.writeTextFile(TARGET, text);
} else if (text !== await Deno.readTextFile(TARGET)) {
  console.error(`${TARGET} does not match its source: run \`deno task kernels\` and commit it.`);
  Deno.exit(1);
}
