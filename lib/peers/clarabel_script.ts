export const INPUT = "program.json", OUTPUT = "solution.json";

/** What the script writes. A vector with an entry that is not finite is null. */
export interface Solution {
  readonly version: string;
  readonly status: string;
  readonly iterations: number;
  /** By Clarabel's own clock, for its set-up and its solve. */
  readonly seconds: number;
  readonly x: number[] | null;
  readonly z: number[] | null;
}

/** Python that runs Clarabel with the settings in its argument. As a string it is part of any bundle. */
export const SCRIPT = `
import json, math, sys
import clarabel
from scipy.sparse import csc_matrix

with open("${INPUT}") as file:
    given = json.load(file)
rows, columns = len(given["bounds"]), len(given["costs"])
matrix = csc_matrix((given["values"], given["indices"], given["starts"]), (rows, columns), float)
cones = [getattr(clarabel, name)(size) for name, size in given["cones"]]
if any(name == "PSDTriangleConeT" for name, _ in given["cones"]):
    clarabel.force_load_blas_lapack()  # Or else that is done on its clock.

settings = clarabel.DefaultSettings()
for name, value in json.loads(sys.argv[1]).items():
    setattr(settings, name, value)
no_squares = csc_matrix((columns, columns))
solver = clarabel.DefaultSolver(no_squares, given["costs"], matrix, given["bounds"], cones, settings)
solution = solver.solve()

def finite(vector):
    return vector if all(map(math.isfinite, vector)) else None

with open("${OUTPUT}", "w") as file:
    file.write(json.dumps({
        "version": clarabel.__version__,
        "status": str(solution.status),
        "iterations": solution.iterations,
        "seconds": solution.solve_time,
        "x": finite(solution.x),
        "z": finite(solution.z),
    }))
`;
