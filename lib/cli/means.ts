import { FAILURE_RULES, type Manifest } from "../bench/manifest.ts";
import { findChoice } from "../problem/input_error.ts";
import { type Arguments, type Flag, POSITIVE } from "./arguments.ts";

export const MEANS_FLAGS: Record<string, Flag> = {
  shift: { value: "S", help: "seconds by which mean times are shifted (0.01; 10 when optimising)" },
  failures: {
    value: "RULE",
    help: `what an unsolved run counts as: ${
      FAILURE_RULES.join(", ")
    } (penalty; limit when optimising)`,
  },
};

/** What the command line says of the means, if anything. */
export function meansOf(args: Arguments): Manifest["means"] {
  const shift = args.number("shift", POSITIVE), asked = args.text("failures");
  const failures = asked === undefined
    ? undefined
    : findChoice("rule for failures", asked, FAILURE_RULES);
  return shift || failures ? { ...shift && { shift }, ...failures && { failures } } : undefined;
}
