import fc from "fast-check";
import { Random } from "../lib/instances/random.ts";

/** Checks a property on many seeded random sources. A failure names its seed. */
export function forRandom(runs: number, property: (random: Random) => void): void {
  const seeds = fc.noBias(fc.noShrink(fc.nat()));
  fc.assert(fc.property(seeds, (seed) => void property(new Random(seed))), {
    seed: 1,
    numRuns: runs,
  });
}

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[Math.floor(random.between(0, items.length))];
}
