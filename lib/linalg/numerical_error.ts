/** Thrown when the numbers of a run stop making sense. The driver turns it into a status. */
export class NumericalError extends Error {
  override name = "NumericalError";
}
