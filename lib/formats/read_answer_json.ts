// The JSON that `solve` prints or saves, from any release.
import { z } from "zod";
import type { GivenAnswer } from "../check/given_answer.ts";
import { isVerdict, STATUSES } from "../solve/outcome.ts";
import { ANSWER_VERSION } from "./answer_version.ts";
import type { JsonDocument } from "./json_document.ts";
import { quoted } from "./lines.ts";

// There can be millions of numbers, so they are checked by hand.
const vector = z.custom<number[]>(Array.isArray, "expected a list of numbers").check((context) => {
  const at = context.value.findIndex((entry) => !Number.isFinite(entry));
  if (at < 0) return;
  const message = "expected a finite number";
  context.issues.push({ code: "custom", input: context.value, path: [at], message });
}).transform((values) => Float64Array.from(values));

const multipliers = z.array(z.array(vector)), index = z.int().min(0);

const evidence = z.object({
  reductions: z.array(
    z.array(z.object({ block: index, row: index, column: index, weight: z.string() })),
  ),
  multipliers: z.object({ high: multipliers, low: multipliers.optional() }).optional(),
});

const schema = z.object({
  version: z.literal(ANSWER_VERSION),
  status: z.enum(STATUSES),
  proof: z.enum(["exact", "numerical"]),
  strict: z.boolean(),
  interior: z.boolean(),
  objective: z.number(),
  bound: z.number(),
  x: vector.nullable(),
  y: vector,
  ray: vector,
  dual: multipliers,
  certificate: multipliers,
  evidence,
  marginEvidence: evidence,
  names: z.array(z.string()),
}).partial();

/** `names` are the problem's own. An object with `x` and no status is a bare point. */
export function readAnswerJson(json: JsonDocument, names?: readonly string[]): GivenAnswer {
  const { version, format } = json.value as Record<string, unknown>;
  if (format === "lmibench-problem") {
    json.fail([], "this is a problem; give that first, and then its answer");
  }
  if (typeof version === "number" && version > ANSWER_VERSION) {
    json.fail(
      ["version"],
      `${version} is from a newer lmibench; this one reads up to ${ANSWER_VERSION}`,
    );
  }
  const { data, error } = schema.safeParse(json.value);
  if (error) json.fail(error.issues[0].path as string[], error.issues[0].message);
  const { status, x, names: own, version: _, ...rest } = data;
  const other = names && own ? own.findIndex((name, i) => name !== names[i]) : -1;
  if (other >= 0) {
    json.fail(["names", other], `the problem has no variable ${quoted(own![other])} in this place`);
  }
  if (!status) {
    return x && version === undefined
      ? { format: "point", x, objective: rest.objective }
      : json.fail(["status"], "an answer needs this, or else a list called x and no version");
  }
  const claim = isVerdict(status) ? status as GivenAnswer["claim"] : "none";
  return { ...rest, format: "lmibench", claim, x: x ?? undefined };
}
