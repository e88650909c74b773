import { gradientDescent } from "./gradient_descent.ts";
import {
  levelNonsmooth,
  levelNonsmoothRecursive,
  levelSmooth,
  levelSmoothRecursive,
} from "./level.ts";
import type { Method } from "./method.ts";
import { nesterov } from "./nesterov.ts";
import { nesterovAdaptive } from "./nesterov_adaptive.ts";
import { nesterovPlain } from "./nesterov_plain.ts";
import { polyak } from "./polyak.ts";
import { randomProjections } from "./random_projections.ts";
import { rescaled } from "./rescaled/rescaled.ts";
import { subgradient } from "./subgradient.ts";
import { subgradientPlain } from "./subgradient_plain.ts";

export const METHODS: readonly Method[] = [
  subgradient,
  nesterov,
  levelSmooth,
  levelSmoothRecursive,
  levelNonsmooth,
  levelNonsmoothRecursive,
  subgradientPlain,
  nesterovPlain,
  nesterovAdaptive,
  gradientDescent,
  polyak,
  randomProjections,
  rescaled,
];
