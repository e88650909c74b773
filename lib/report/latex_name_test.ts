import fc from "fast-check";
import { assert } from "../../testing/assert.ts";
import { Scratch } from "../../testing/cli.ts";
import { needsPrograms, slow } from "../../testing/needs.ts";
import * as commands from "./latex_commands.ts";
import { plainOf, readLatex } from "./latex_name.ts";
import { whyNotSet } from "./names.ts";

const tex = String.raw;

Deno.test("a LaTeX name is kept as it is, and reads well as plain text", () => {
  for (
    const [latex, plain] of [
      [tex`ADMM ($\rho=10^{-2}$)`, "ADMM (ρ = 10⁻²)"],
      [tex`\textsc{Fast}--PG \& co`, "Fast–PG & co"],
      [tex`$\frac{1}{2}L_{\max}$`, "(1/2)L_max"],
      [tex`\(\eta=\frac1{k+1}\)`, "η = 1/(k+1)"],
      [tex`Nem\'ery $\mathcal{A}^\top \ell_1$`, "Neméry 𝒜ᵀℓ₁"],
    ]
  ) {
    const read = readLatex(latex);
    assert.deepEqual([read.latex, plainOf(read.pieces)], [latex, plain]);
  }
  assert.equal(readLatex(tex`\bf A`).latex, tex`{\bf A}`);
});

Deno.test("a name that would break a document is refused with its cause", () => {
  for (
    const [latex, cause] of [
      ["$x", /closing \$ is missing/],
      ["a}", /} cannot stand/],
      ["50% off", /% needs a backslash/],
      [tex`\rho`, /between \$ signs/],
      [tex`\input{secret}`, /\\input is not a command/],
      [tex`a\\b`, /not a command/],
      ["$x^2^3$", /follows another/],
      ["$x_1'_2$", /follows another/],
      [tex`$x^\sum$`, /must be in braces/],
      ["{}", /shows nothing/],
      ["方法", /fonts lack 方/],
    ] as const
  ) assert.match(whyNotSet({ latex }) ?? "", cause);
  assert.match(whyNotSet({ label: "方法" }) ?? "", /fonts lack 方/);
});

Deno.test("pdflatex compiles whatever is accepted", slow(needsPrograms("pdflatex")), () => {
  const known = Object.values(commands).flatMap((table) =>
    typeof table === "function" ? [] : "get" in table ? [...table.keys()] : table
  );
  const others = tex`\frac \sqrt \left( \right) \ensuremath \( \) \text \mathrm \hat \rm \mbox`;
  const word = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...`{}{}$^_'xxA1 -[*<"~éρ`, "{x}", "{}") },
    { weight: 2, arbitrary: fc.constantFrom(...others.split(" ").map((word) => `${word} `)) },
    { weight: 2, arbitrary: fc.constantFrom(...known.map((word) => `${word} `)) },
  );
  const random = fc.sample(fc.array(word, { minLength: 1, maxLength: 7 }), {
    seed: 1,
    numRuns: 20_000,
  }).map((words) => words.join(""));
  const accepted = [...new Set([...known.map((command) => `${command}{A}`), ...random])]
    .flatMap((text) => [text, `$${text}$`]).filter((latex) => !whyNotSet({ latex }));
  assert.ok(accepted.length > 3000);
  const uses = accepted.map((given) => {
    const { latex } = readLatex(given);
    return tex`\sbox0{\textbf{${latex}s}\begin{tabular}{l}a\\ ${latex}\\\end{tabular}}`;
  });
  using scratch = new Scratch();
  scratch.write(
    "all.tex",
    tex`\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}.
${uses.join("\n")}
\end{document}`,
  );
  scratch.shell("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex");
});
