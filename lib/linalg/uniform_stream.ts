import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Numbers in [0, 1) that depend on the seed alone, on any engine. */
export function uniformStream(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds give nearly the same first draws; a jump parts them.
  generator.jump();
  return () => uniformFloat64(generator);
}
