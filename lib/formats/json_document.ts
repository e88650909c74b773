import {
  findNodeAtLocation,
  type JSONPath,
  parseTree,
  printParseErrorCode,
  visit,
} from "jsonc-parser";
import { z } from "zod";
import { InputError } from "../problem/input_error.ts";

/** Nothing that we store is nested deeper, and the recursive readers would overflow their stack. */
const DEEPEST = 32;

/** Parsed JSON that can word an error with the line of any of its parts. */
export class JsonDocument {
  readonly value: unknown;

  constructor(readonly text: string, readonly file: string) {
    this.#checkDepth();
    try {
      this.value = JSON.parse(text);
    } catch {
      const onError = (code: number, offset: number): never => {
        const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&").toLowerCase();
        return this.#failAt(offset, `broken JSON: ${cause}`);
      };
      visit(text, { onError }, { disallowComments: true });
      this.#failAt(0, "broken JSON");
    }
  }

  fail(path: JSONPath, cause: string): never {
    const tree = parseTree(this.text)!;
    // Something that is missing is reported where its parent stands.
    const nodes = path.map((_, cut) => findNodeAtLocation(tree, path.slice(0, path.length - cut)));
    const place = path.length > 0 ? `${z.core.toDotPath(path)}: ` : "";
    return this.#failAt(nodes.find(Boolean)?.offset ?? 0, place + cause);
  }

  /** Checks the format's name and version first, so that a newer file is called that. */
  parse<Schema extends z.ZodType>(
    format: string,
    version: number,
    schema: Schema,
  ): z.infer<Schema> {
    const head = (this.value ?? {}) as Record<string, unknown>;
    if (head.format !== format) this.fail(["format"], `expected "${format}"`);
    if (typeof head.version === "number" && head.version > version) {
      this.fail(
        ["version"],
        `${head.version} is from a newer lmibench; this one reads up to ${version}`,
      );
    }
    const { data, error } = schema.safeParse(this.value);
    return error ? this.fail(error.issues[0].path as JSONPath, error.issues[0].message) : data;
  }

  #checkDepth(): void {
    const { text } = this;
    for (let at = 0, depth = 0, inString = false; at < text.length; at++) {
      const character = text[at];
      if (character === '"') inString = !inString;
      else if (inString) at += character === "\\" ? 1 : 0;
      else if (character === "]" || character === "}") depth = Math.max(0, depth - 1);
      else if ((character === "[" || character === "{") && ++depth > DEEPEST) {
        this.#failAt(at, `the JSON is nested over ${DEEPEST} deep`);
      }
    }
  }

  #failAt(offset: number, cause: string): never {
    throw new InputError(`${this.file}:${this.text.slice(0, offset).split("\n").length}: ${cause}`);
  }
}
