import type { Candidate, Claim, Standing, Task } from "../methods/method.ts";
import type { Verdict } from "./outcome.ts";
import type { Progress } from "./progress.ts";

/** What a run is after. It decides when the driver stops, and what the end is worth. */
export interface Goal {
  /** Which of the method's generators runs. */
  readonly task: Task;
  /** What an optimiser is told before each step. */
  readonly standing?: Standing;
  /** Takes an optimiser's iterate. A caller waits for this, so its time is billed. */
  offer?(candidate: Candidate): void;
  /** The verdict, if the run should end at this iterate. */
  check(progress: Progress): Verdict | undefined;
  /** The verdict on a run that has ended otherwise. `closest` is its least violated iterate. */
  conclude(claim: Claim, closest: Float64Array | undefined): Verdict;
}
