import { auto } from "./auto.ts";
import { gradientDescent } from "./baselines/gradient_descent.ts";
import { nesterovAdaptive } from "./baselines/nesterov_adaptive.ts";
import { nesterovPlain } from "./baselines/nesterov_plain.ts";
import { polyak } from "./baselines/polyak.ts";
import { randomProjections } from "./baselines/random_projections.ts";
import { subgradientPlain } from "./baselines/subgradient_plain.ts";
import { interiorPoint } from "./interior_point/interior_point.ts";
import type { Method } from "./method.ts";
import {
  levelNonsmooth,
  levelNonsmoothRecursive,
  levelSmooth,
  levelSmoothRecursive,
} from "./paper/bundle_level.ts";
import { nesterov } from "./paper/nesterov.ts";
import { subgradient } from "./paper/subgradient.ts";
import { rescaled } from "./rescaled/rescaled.ts";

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
  interiorPoint,
  auto,
];
