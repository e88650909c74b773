// Brackets that earlier runs worked out, a file each, named after the problem and the code that found them.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { InputError } from "../../problem/input_error.ts";
import type { Problem } from "../../problem/problem.ts";
import type { ConstantBracket } from "../../constants/bracket.ts";
import { findConstant } from "../../constants/find_constant.ts";
import { toEnd } from "../../solve/progress.ts";
import { digest, hashProblem } from "../hash.ts";
import { CodeHashes } from "./code_hash.ts";
import { exists, readText } from "./read_file.ts";
import { writeAtomically } from "./write_file.ts";

export class KeptConstants {
  #code?: string;

  /** Without a folder nothing is kept. */
  constructor(readonly folder: string | undefined, readonly warn: (message: string) => void) {}

  bracketOf(problem: Problem, timeLimit: number, original?: Problem): ConstantBracket {
    const find = (): ConstantBracket => toEnd(findConstant(problem, { timeLimit, original }));
    if (this.folder === undefined) return find();
    this.#code ??= new CodeHashes().ofModule("solve/constants/find_constant");
    const name = digest(
        [hashProblem(problem), original && hashProblem(original), this.#code].join(),
      ),
      path = join(this.folder, name);
    // The checksum covers the name too, so a file that is torn or in the wrong place is passed over.
    const [checksum, text = ""] = exists(path) ? readText(path).split(" ") : [];
    if (checksum === digest(name + text)) return deserialize(Buffer.from(text, "base64"));
    const bracket = find(), own = serialize(bracket).toString("base64");
    try {
      if (!bracket.isCutShort) writeAtomically(path, `${digest(name + own)} ${own}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.warn(`${error.message}; so that constant is not kept`);
    }
    return bracket;
  }
}
