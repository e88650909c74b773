import { auto } from "./auto.ts";
import { admm } from "./baselines/admm.ts";
import { gradientDescent } from "./baselines/gradient_descent.ts";
import { nesterovAdaptive } from "./baselines/nesterov_adaptive.ts";
import { nesterovPlain } from "./baselines/nesterov_plain.ts";
import { pdhg } from "./baselines/pdhg.ts";
import { polyak } from "./baselines/polyak.ts";
import { randomProjections } from "./baselines/random_projections.ts";
import { subgradientPlain } from "./baselines/subgradient_plain.ts";
import { interiorPoint } from "./interior_point/interior_point.ts";
import { lowRank } from "./low_rank/low_rank.ts";
import type { Method } from "./method.ts";
import { LEVEL_METHODS, PLAIN_LEVEL_METHODS } from "./paper/bundle_level.ts";
import { nesterov } from "./paper/nesterov.ts";
import { subgradient } from "./paper/subgradient.ts";
import { rescaled } from "./rescaled/rescaled.ts";

export const METHODS: readonly Method[] = [
  subgradient,
  nesterov,
  ...LEVEL_METHODS,
  subgradientPlain,
  nesterovPlain,
  ...PLAIN_LEVEL_METHODS,
  nesterovAdaptive,
  gradientDescent,
  polyak,
  randomProjections,
  admm,
  pdhg,
  rescaled,
  interiorPoint,
  lowRank,
  auto,
];

export const PAPER_NAMES: readonly string[] = METHODS.filter(({ origin }) => origin === "paper")
  .map(({ name }) => name);
