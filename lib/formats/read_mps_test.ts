import { assert, assertRefused } from "../../testing/assert.ts";
import { denseTerm } from "../../testing/problems.ts";
import { readMps } from "./read_mps.ts";

const FIXED = `NAME          SMALL
ROWS
 N  COST
 L  CAP
 E  MIX
COLUMNS
    X         COST      1              CAP       2
    X         MIX       1
    Y         COST      -3             MIX       1
RHS
    RHS       CAP       8              MIX       1.5
BOUNDS
 UP BND       Y         4
ENDATA
`;
const read = (text: string) => readMps(text, "f");

/** Each constraint as "coefficients ≤ bound". */
function constraints(text: string) {
  const { variables, blocks } = read(text).problem;
  return blocks.flatMap((block) => {
    const [bounds, ...terms] = Array.from(
      { length: variables + 1 },
      (_, term) => denseTerm(block, term).diag(),
    );
    return bounds.map((bound, row) =>
      `${terms.map((term) => term[row])} ${block.kind === "equalities" ? "=" : "≤"} ${bound}`
    );
  });
}

const oneColumn = (type: string, tail: string) =>
  `ROWS\n N o\n ${type} r\nCOLUMNS\n x r 1\n${tail}\nENDATA`;

Deno.test("rows and bounds become equalities and inequalities", () => {
  assert.deepEqual(constraints(FIXED), ["1,1 = 1.5", "2,0 ≤ 8", "-1,0 ≤ 0", "0,-1 ≤ 0", "0,1 ≤ 4"]);
  const { problem: { objective }, names, warnings } = read(FIXED);
  assert.deepEqual([objective!.sense, [...objective!.coefficients], names, warnings], [
    "minimize",
    [1, -3],
    ["X", "Y"],
    [],
  ]);
});

Deno.test("free, fixed and untidy spellings give the same problem", () => {
  for (
    const text of [
      FIXED.toLowerCase(),
      FIXED.replace(/ +/g, "\t").replaceAll("\n", "\n\n").trimEnd(),
      FIXED.replace(/^ +/gm, ""),
      FIXED.replace(/^/gm, "  "),
      FIXED.replaceAll("    X  ", "    X 1"),
      FIXED.replace("    RHS ", "        ").replace("BND", "   "),
      FIXED.replace("    RHS  ", "    RHS 1"),
      FIXED.replace("    X         MIX", "              MIX").replace("    Y  ", "    Y 1").replace(
        "Y   ",
        "Y 1 ",
      ),
      FIXED.replace("1.5", "15D-1 $ a remark").replace(
        "NAME          SMALL",
        "* a remark\nOBJSENSE\n MINIMIZE",
      ),
      FIXED.replaceAll(" X ", " RHS ").replaceAll(" Y ", " BOUNDS "),
    ]
  ) assert.deepEqual(read(text).problem, read(FIXED).problem, text);
});

Deno.test("a range widens each type of row its own way", () => {
  for (
    const [type, range, lower, upper] of [["G", -2, 5, 7], ["L", 2, 3, 5], ["E", 2, 5, 7], [
      "E",
      -2,
      3,
      5,
    ]]
  ) {
    const text = oneColumn(`${type}`, `RHS\n b r 5\nRANGES\n g r ${range}\nBOUNDS\n FR x`);
    assert.deepEqual(constraints(text), [`-1 ≤ -${lower}`, `1 ≤ ${upper}`]);
  }
});

Deno.test("every kind of bound is read, and conventions are said", () => {
  for (
    const [bounds, expected, warning] of [
      [" FX b x 2", ["1 = 2"]],
      [" MI b x\n UP b x -1", ["1 ≤ -1"]],
      [" LO b x -1e30\n UP b x Inf", []],
      [" LO b x -1e20\n UP b x 1e20", []],
      [" PL b x", ["-1 ≤ 0"]],
      [" UP b x -1", ["1 ≤ -1"], /^f:7: a negative upper bound/],
      [" UP b x -1\n LO b x -4", ["-1 ≤ 4", "1 ≤ -1"]],
      [" BV b x", ["-1 ≤ 0", "1 ≤ 1"], /integrality is dropped/],
      [" LI b x 2\n UI b x 3", ["-1 ≤ -2", "1 ≤ 3"], /integrality is dropped/],
      [" UP b x 1\n UP c x 9", ["-1 ≤ 0", "1 ≤ 1"], /only the first set of BOUNDS/],
      [" UP b x 1\n UP b x 9", ["-1 ≤ 0", "1 ≤ 9"], /given twice/],
    ] as const
  ) {
    const text = oneColumn("L", `BOUNDS\n${bounds}`);
    assert.deepEqual(constraints(text).filter((row) => row !== "1 ≤ 0"), expected);
    assert.match(read(text).warnings.join(), warning ?? /^$/);
  }
});

Deno.test("the objective has its sense, its constant and the row that OBJNAME picks", () => {
  const { problem, warnings } = read(
    "OBJSENSE MAX\nOBJNAME b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nRHS\n r b 4\nENDATA",
  );
  assert.deepEqual(problem.objective, {
    sense: "maximize",
    coefficients: Float64Array.of(2),
    constant: -4,
  });
  assert.match(warnings.join(), /^f:4: N rows other than the objective/);
});

Deno.test("what is broken or unsupported is refused with its line and cause", () => {
  for (
    const [from, to, message] of [
      ["ENDATA\n", "", /^f:13: the file ends without ENDATA/],
      [" L  CAP", " Q  CAP", /^f:4: a row's type is N, L, G or E, not "Q"/],
      [" E  MIX", " E  CAP", /^f:5: the row "CAP" is declared twice/],
      ["X         MIX", "X         MAX", /^f:8: "MAX" is not in ROWS/],
      ["BND       Y", "BND       Z", /^f:13: "Z" is not in COLUMNS/],
      ["1.5", "1,5", /^f:11: .* write decimals with a point/],
      ["-3", "  ", /^f:9: /],
      ["1.5", "1e30", /^f:11: no number can meet/],
      [" UP", " SC", /^f:13: semi-continuous/],
      [
        "ENDATA",
        "QUADOBJ\n    X X 1\nENDATA",
        /^f:14: quadratic terms \(QUADOBJ\) are not supported/,
      ],
      ["ENDATA", "ENDATA\nNAME Q\nQMATRIX\nENDATA", /^f:16: quadratic terms/],
      ["BOUNDS", "BOUNDZ", /^f:12: "BOUNDZ" is not a section/],
      ["ROWS", "OBJSENSE\n UP\nROWS", /^f:3: OBJSENSE is MIN or MAX/],
    ] as const
  ) assertRefused(() => read(FIXED.replace(from, to)), message);
});
