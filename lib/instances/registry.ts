import type { Family } from "./family.ts";
import { linear } from "./linear.ts";
import { lmi } from "./lmi.ts";
import { slater } from "./slater.ts";

export const FAMILIES: readonly Family[] = [lmi, slater, linear];
