import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { SUITES } from "../../../suites/mod.ts";
import { InputError, messageOf, unknownChoice } from "../../problem/input_error.ts";
import { checkSuite, type Suite } from "../suite.ts";
import { exists } from "./files.ts";

/** A built-in suite by its name, or a user's by the path of its script. */
export async function loadSuite(word: string): Promise<Suite> {
  if (!/\.m?[jt]s$/.test(word)) {
    const suite = SUITES.find(({ name }) => name === word);
    if (suite) return suite;
    throw unknownChoice("suite", word, [...SUITES.map(({ name }) => name), "or a FILE.ts"]);
  }
  if (!exists(word)) throw new InputError(`${word}: there is no such suite file`);
  const script = await import(pathToFileURL(resolve(word)).href).catch((error) => {
    throw new InputError(`${word}: cannot load it: ${messageOf(error).split("\n")[0]}`);
  });
  return checkSuite(script.default, word);
}
