import { ERRORS, type Guarantee } from "../methods/guarantee.ts";
import { unknownChoice } from "../problem/input_error.ts";

type Rule = readonly [allowed: string, allows: (value: unknown) => boolean];

const oneOf = (...words: string[]): Rule => [
  `one of ${words.join(", ")}`,
  (value) => words.includes(value as string),
];

const RULES: Readonly<Record<keyof Guarantee, Rule>> = {
  theorem: ["a name", (value) => typeof value === "string" && value !== ""],
  bound: ["a function of the step", (value) => typeof value === "function"],
  of: oneOf("f", "best", ...ERRORS),
  best: ["true or false", (value) => typeof value === "boolean"],
  over: oneOf("phase", "run"),
  period: ["a whole number of steps", (value) => Number.isInteger(value) && Number(value) >= 0],
  shrink: [
    "a number between 0 and 1",
    (value) => typeof value === "number" && value > 0 && value < 1,
  ],
  restartsFrom: oneOf("last", "best"),
  assumesErrorBoundAt: oneOf("iterates", "restarts", "start"),
};

/** A misspelt field would quietly state another theorem, so it is refused. */
export function checkGuarantee(guarantee: Guarantee): void {
  if (typeof guarantee !== "object" || guarantee === null) {
    throw new TypeError(`expected an object with a bound, not ${String(guarantee)}`);
  }
  const stray = Object.keys(guarantee).find((name) => !Object.hasOwn(RULES, name));
  if (stray) throw unknownChoice("field", stray, Object.keys(RULES));
  for (const [name, [allowed, allows]] of Object.entries(RULES)) {
    const value = guarantee[name as keyof Guarantee];
    if ((value !== undefined || name === "bound") && !allows(value)) {
      throw new TypeError(`${name} must be ${allowed}, not ${String(value)}`);
    }
  }
}
