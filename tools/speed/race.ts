import { median } from "../../lib/linalg/median.ts";

const WARM_UP_MS = 150, ROUND_MS = 25, ROUNDS = 9;

function millisecondsEach(task: () => unknown, repeats: number): number {
  const start = performance.now();
  for (let i = 0; i < repeats; i++) task();
  return (performance.now() - start) / repeats;
}

/** Each task's median time in ms. They take turns, so that a busy spell slows all of them alike. */
export function race(tasks: readonly (() => unknown)[]): number[] {
  const repeats = tasks.map((task) => {
    let calls = 0;
    for (const start = performance.now(); performance.now() - start < WARM_UP_MS; calls++) task();
    return Math.ceil(calls * ROUND_MS / WARM_UP_MS);
  });
  const rounds = Array.from(
    { length: ROUNDS },
    () => tasks.map((task, i) => millisecondsEach(task, repeats[i])),
  );
  return tasks.map((_, i) => median(rounds.map((round) => round[i])));
}

/** A task that does `work` on each of the inputs in turn, so that no branch is learnt by heart. */
export function cycling<Input>(
  inputs: readonly Input[],
  work: (input: Input) => unknown,
): () => unknown {
  let turn = 0;
  return () => work(inputs[turn++ % inputs.length]);
}
