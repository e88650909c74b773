/** A matrix as a sum of outer products leftₖ·rightₖᵀ. */
export interface CrossFactors {
  readonly left: Float64Array[];
  readonly right: Float64Array[];
}

/** What is left of a matrix is rounding error once it is this far below the largest entry. */
const NEGLIGIBLE = 4e-15;

/** By elimination with complete pivoting, which overwrites the square. Undefined if its rank is above `mostRank`. */
export function crossFactors(
  size: number,
  square: Float64Array,
  mostRank: number,
): CrossFactors | undefined {
  const left: Float64Array[] = [], right: Float64Array[] = [];
  for (let floor = 0;;) {
    let at = 0, largest = 0;
    for (let p = 0; p < square.length; p++) {
      if (Math.abs(square[p]) > largest) largest = Math.abs(square[at = p]);
    }
    if (largest <= floor) return { left, right };
    if (left.length >= mostRank) return undefined;
    floor ||= NEGLIGIBLE * largest;
    const j = at % size, row = square.slice(at - j, at - j + size);
    const column = row.map((_, i) => square[i * size + j] / row[j]);
    for (let i = 0; i < size; i++) {
      const own = column[i];
      for (let k = 0, p = i * size; k < size && own !== 0; k++, p++) square[p] -= own * row[k];
    }
    left.push(column);
    right.push(row);
  }
}
