// The commands that a method's name may use. pdfLaTeX has them all, with amsmath and amssymb.
import { ACCENTS, MATHS } from "./latex.ts";

export interface Style {
  readonly italic?: boolean;
  readonly bold?: boolean;
  readonly face?: "mono" | "capitals" | "calligraphic" | "blackboard";
}

function signsIn(pairs: string): [command: string, sign: string][] {
  return pairs.trim().split(/\s+/).map((pair) => [`\\${pair.slice(0, -1)}`, pair.at(-1)!]);
}

export const MATHS_SIGNS: ReadonlyMap<string, string> = new Map([
  ...Object.entries(MATHS).flatMap(([sign, command]): [string, string][] =>
    /^\\([a-z]+|\|)$/i.test(command) ? [[command, sign]] : []
  ),
  ...signsIn(`epsilonϵ varthetaϑ varrhoϱ varpiϖ phiϕ XiΞ UpsilonΥ ellℓ nabla∇ partial∂ leq≤ geq≥
    ne≠ neq≠ approx≈ sim∼ simeq≃ equiv≡ propto∝ ll≪ gg≫ in∈ subset⊂ subseteq⊆ rightarrow→
    leftarrow← gets← uparrow↑ downarrow↓ mp∓ div÷ circ∘ bullet• star⋆ ast∗ dagger† ddagger‡ oplus⊕
    otimes⊗ cap∩ cup∪ top⊤ perp⊥ prime′ sharp♯ flat♭ sum∑ prod∏ langle⟨ rangle⟩ lceil⌈ rceil⌉
    lfloor⌊ rfloor⌋ vert| Vert‖ mid| cdots⋯`),
]);

/** Set upright in maths, as their own names. */
export const OPERATORS: readonly string[] = "log ln exp min max inf sup det dim lim arg".split(" ")
  .map((name) => `\\${name}`);

export const SIGNS_OF_BOTH_MODES: ReadonlyMap<string, string> = new Map([
  ...signsIn("&& %% $$ ## __ {{ }} dots… ldots… dag† ddag‡ S§"),
  ...["\\ ", "\\;", "\\:", "\\quad", "~"].map((command): [string, string] => [command, " "]),
  ["\\,", "\u2009"],
  ["\\!", ""],
]);

export const TEXT_SIGNS: ReadonlyMap<string, string> = new Map(
  signsIn("ssß oø OØ lł LŁ aeæ textendash– textemdash—"),
);

export const TEXT_ACCENTS: ReadonlyMap<string, string> = new Map(
  Object.entries(ACCENTS).map(([sign, command]) => [`\\${command}`, sign]),
);

export const MATHS_ACCENTS: ReadonlyMap<string, string> = new Map(
  signsIn(`hat\u0302 widehat\u0302 tilde\u0303 widetilde\u0303 bar\u0304 overline\u0304 dot\u0307
    ddot\u0308 check\u030c`),
);

const UPRIGHT: Style = { italic: false, face: undefined };

/** Their argument is text, in either mode. */
export const TEXT_FONTS: ReadonlyMap<string, Style> = new Map([
  ["\\text", {}],
  ["\\mbox", {}],
  ["\\textrm", UPRIGHT],
  ["\\textsf", UPRIGHT],
  ["\\textup", UPRIGHT],
  ["\\textnormal", { ...UPRIGHT, bold: false }],
  ["\\textbf", { bold: true }],
  ["\\textit", { italic: true }],
  ["\\textsl", { italic: true }],
  ["\\emph", { italic: true }],
  ["\\textsc", { face: "capitals" }],
  ["\\texttt", { face: "mono" }],
]);

export const MATHS_FONTS: ReadonlyMap<string, Style> = new Map([
  ["\\mathrm", UPRIGHT],
  ["\\mathsf", UPRIGHT],
  ["\\operatorname", UPRIGHT],
  ["\\mathit", { italic: true }],
  ["\\mathbf", { ...UPRIGHT, bold: true }],
  ["\\boldsymbol", { bold: true }],
  ["\\mathtt", { italic: false, face: "mono" }],
  ["\\mathcal", { italic: false, face: "calligraphic" }],
  ["\\mathbb", { italic: false, face: "blackboard" }],
]);

/** They hold to the end of their group. */
export const DECLARATIONS: ReadonlyMap<string, Style> = new Map([
  ["\\rm", UPRIGHT],
  ["\\sf", UPRIGHT],
  ["\\bf", { ...UPRIGHT, bold: true }],
  ["\\it", { italic: true }],
  ["\\tt", { italic: false, face: "mono" }],
]);

export const TEXT_DECLARATIONS: ReadonlyMap<string, Style> = new Map([
  ...DECLARATIONS,
  ["\\sc", { face: "capitals" }],
  ["\\scshape", { face: "capitals" }],
  ["\\bfseries", { bold: true }],
  ["\\itshape", { italic: true }],
]);

const LETTERS = {
  calligraphic: [..."𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵"],
  blackboard: [..."𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ"],
};

/** Unicode has signs of their own for these two alphabets. */
export function signIn({ face }: Style, sign: string): string {
  return (face === "calligraphic" || face === "blackboard") && /^[A-Z]$/.test(sign)
    ? LETTERS[face][sign.charCodeAt(0) - 65]
    : sign;
}
