// Reads a name in LaTeX, for the page and the legends. What it accepts, pdfLaTeX compiles.
// A typesetter for the web would not tell us that: it knows other commands, and lacks \textsc.
import { InputError } from "../problem/input_error.ts";
import { latexSign } from "./latex.ts";
import {
  DECLARATIONS,
  MATHS_ACCENTS,
  MATHS_FONTS,
  MATHS_SIGNS,
  OPERATORS,
  signIn,
  SIGNS_OF_BOTH_MODES,
  type Style,
  TEXT_ACCENTS,
  TEXT_DECLARATIONS,
  TEXT_FONTS,
  TEXT_SIGNS,
} from "./latex_commands.ts";
import { printable } from "./table.ts";

export type Piece =
  | (Style & { readonly text: string })
  | { readonly script: "^" | "_"; readonly pieces: readonly Piece[] };

interface Mode extends Style {
  readonly isMaths?: boolean;
  readonly isScript?: boolean;
}

const CLOSERS: Readonly<Record<string, string>> = { "$": "$", "\\(": "\\)" };
const RELATIONS = "=<>≤≥≠≈∼≃≡∝≪≫∈⊂⊆→←⪯⪰≺≻";
const DELIMITER = /^([()[\]|.]|\\([{}|]|[lr](angle|ceil|floor)))$/;
const SCRIPTS = {
  "^": ["0123456789+−=()niT⊤∗†′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵀ*†′"],
  "_": ["0123456789+−=()ijkt", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ᵢⱼₖₜ"],
};

/** As Unicode, with no change of font. */
export function plainOf(pieces: readonly Piece[]): string {
  return pieces.map((piece) => {
    if ("text" in piece) return piece.text;
    const signs = [...plainOf(piece.pieces)], [from, to] = SCRIPTS[piece.script];
    if (signs.every((sign) => from.includes(sign))) {
      return signs.map((sign) => to[from.indexOf(sign)]).join("");
    }
    return piece.script + plainOf(asOne(piece.pieces));
  }).join("").normalize();
}

/** In brackets, unless it is one number or one word. */
function asOne(pieces: readonly Piece[]): Piece[] {
  return /^([\d.]+|\p{L}+|.)[²³ᵢⱼₖₜ₀-₉]*$/u.test(plainOf(pieces))
    ? [...pieces]
    : [{ text: "(" }, ...pieces, { text: ")" }];
}

class Reader {
  readonly tokens: string[];
  #at = 0;

  constructor(latex: string) {
    this.tokens = printable(latex).normalize().match(/\\[a-zA-Z]+ *|\\?[^]/gu) ?? [];
  }

  get #next(): string | undefined {
    return this.tokens[this.#at]?.replace(/(?<=[a-z]) +$/i, "");
  }

  #take(): string {
    const token = this.#next;
    if (token === undefined) throw new InputError("it ends where an argument is due");
    return (this.#at++, token);
  }

  /** Everything up to `closer`, which is taken too. */
  sequence(mode: Mode, closer?: string): Piece[] {
    const pieces: Piece[] = [], declarations = mode.isMaths ? DECLARATIONS : TEXT_DECLARATIONS;
    for (let scripts = ""; this.#next !== closer;) {
      if (this.#next === undefined) throw new InputError(`a closing ${closer} is missing`);
      const token = this.#take();
      if (declarations.has(token)) mode = { ...mode, ...declarations.get(token) };
      else if (mode.isMaths && (token === "^" || token === "_" || token === "'")) {
        // A prime is a superscript, which another may follow at once.
        const script = token === "_" ? "_" : "^";
        if (scripts.includes(script) && (script === "_" || this.tokens[this.#at - 2] !== "'")) {
          throw new InputError(`${token} follows another ${script}; put one in braces`);
        }
        scripts += script;
        pieces.push(
          token === "'" ? { text: "′" } : {
            script,
            pieces: this.#argument({ ...mode, isScript: true }, token),
          },
        );
      } else {
        const own = this.#atom(token, mode);
        if (own.length > 0) scripts = "";
        pieces.push(...own);
      }
    }
    this.#at++;
    return pieces;
  }

  #argument(mode: Mode, of: string): Piece[] {
    // After a prime, ^ takes one token, as a command does.
    const isScript = /^[_^]$/.test(of) && this.tokens[this.#at - 2] !== "'";
    while (this.#next === " ") this.#at++;
    const token = this.#take();
    // After a command, * or [ could be read as part of it. Some signs are several tokens to TeX.
    const isWhole = /^[^\\$~'*[\s]$/u.test(token) ||
      /[\p{L}⊤⊥∗⋆†′∞∘±]/u.test(MATHS_SIGNS.get(token) ?? "") ||
      (isScript && /^(\*|\\math|\\text$)/.test(token));
    if (isWhole) return this.#atom(token, mode);
    throw new InputError(`what follows ${of} must be in braces`);
  }

  #delimiter(mode: Mode): Piece[] {
    const token = this.#take();
    if (!DELIMITER.test(token)) throw new InputError(`${token} is no bracket`);
    return token === "." ? [] : this.#atom(token, mode);
  }

  #atom(token: string, mode: Mode): Piece[] {
    const { bold, face, isMaths } = mode;
    if (token === "{") return this.sequence(mode, "}");
    if (SIGNS_OF_BOTH_MODES.has(token)) return [{ ...mode, text: SIGNS_OF_BOTH_MODES.get(token)! }];
    if (TEXT_FONTS.has(token)) {
      const around = isMaths ? { bold } : mode;
      return this.#argument({ ...around, ...TEXT_FONTS.get(token) }, token);
    }
    if (token === "\\ensuremath") return this.#argument(isMaths ? mode : { isMaths: true }, token);
    const accent = (isMaths ? MATHS_ACCENTS : TEXT_ACCENTS).get(token);
    if (accent) {
      const [letter, more] = this.#argument(mode, token);
      if (letter && !more && "text" in letter && /^\p{L}$/u.test(letter.text)) {
        return [{ ...letter, text: (letter.text + accent).normalize() }];
      }
      throw new InputError(`${token} must stand over one letter`);
    }
    const pieces = /^[}&#%^_]$/.test(token)
      ? undefined
      : isMaths
      ? this.#maths(token, mode)
      : this.#text(token, { bold, face, italic: mode.italic });
    if (pieces) return pieces;
    throw new InputError(this.#fault(token, mode));
  }

  #fault(token: string, { isMaths }: Mode): string {
    const isOfMaths = /^([_^]|\\[dt]?frac|\\sqrt)$/.test(token) || OPERATORS.includes(token) ||
      [MATHS_SIGNS, MATHS_FONTS, MATHS_ACCENTS].some((known) => known.has(token));
    if (!isMaths && isOfMaths) return `${token} must stand between $ signs`;
    if (/^[&#%]$/.test(token)) return `${token} needs a backslash before it`;
    if (token.startsWith("\\")) return `${token} is not a command that lmibench knows there`;
    return `${token} cannot stand there`;
  }

  #text(token: string, style: Style): Piece[] | undefined {
    if (CLOSERS[token]) {
      if (this.#next !== "$") return this.sequence({ isMaths: true }, CLOSERS[token]);
      throw new InputError("$$ begins a display, which a name cannot hold");
    }
    if (TEXT_SIGNS.has(token)) return [{ ...style, text: TEXT_SIGNS.get(token)! }];
    if (token.startsWith("\\")) return undefined;
    let dashes = 0;
    while (token === "-" && this.#next === "-" && dashes < 2) (this.#at++, dashes++);
    // pdfLaTeX does not read ρ, and sets < as another sign.
    if (/[^ -~]|[<>|]/.test(token)) {
      const set = latexSign(token);
      if (set === undefined) throw new InputError(`LaTeX's own fonts lack ${token}`);
      this.tokens[this.#at - 1] = `{${set}}`;
    }
    return [{ ...style, text: dashes > 0 ? "–—"[dashes - 1] : token }];
  }

  #maths(token: string, mode: Mode): Piece[] | undefined {
    const argument = (): readonly Piece[] => asOne(this.#argument(mode, token));
    if (token === " ") return [];
    if (MATHS_FONTS.has(token)) {
      return this.#argument({ ...mode, ...MATHS_FONTS.get(token) }, token);
    }
    if (/^\\[dt]?frac$/.test(token)) {
      const before = this.tokens[this.#at - 2],
        pieces = [...argument(), { text: "/" }, ...argument()];
      // On one line, 1/2L would be misread.
      const isFactor = /^[\w}]/.test(before) ||
        /^([\w^({]|\\(?!right)[a-z])/i.test(this.#next ?? "");
      return isFactor ? asOne(pieces) : pieces;
    }
    if (token === "\\sqrt" && this.#next !== "[") return [{ text: "√" }, ...argument()];
    if (token === "\\left") {
      return [
        ...this.#delimiter(mode),
        ...this.sequence(mode, "\\right"),
        ...this.#delimiter(mode),
      ];
    }
    if (OPERATORS.includes(token)) {
      return [{ text: token.slice(1) + (/^[a-z\d\\]/i.test(this.#next ?? "") ? "\u2009" : "") }];
    }
    const sign = MATHS_SIGNS.get(token) ??
      (/^[ -~]$/.test(token) && !"\\$".includes(token) ? token : undefined);
    if (sign === undefined) return undefined;
    const text = sign === "-" ? "−" : sign === "*" ? "∗" : signIn(mode, sign);
    const spaced = RELATIONS.includes(text) ? ` ${text} ` : text === "," ? ", " : text;
    return [{
      ...mode,
      italic: /^[a-zA-Zα-ϵ]$/.test(text) && mode.italic !== false,
      text: mode.isScript ? text : spaced,
    }];
  }
}

export interface LatexName {
  /** Safe anywhere in a cell or a sentence. */
  readonly latex: string;
  readonly pieces: readonly Piece[];
}

/** Throws an `InputError` that says what cannot be set. */
export function readLatex(given: string): LatexName {
  const reader = new Reader(given), pieces = reader.sequence({}), { tokens } = reader;
  if (plainOf(pieces).trim() === "") throw new InputError("it shows nothing");
  // A [ or * could join the \\ before it, a last command the next word, and a font could stay on.
  const leaks = /^\s*[[*]/.test(given) || /^\\[a-z]/i.test(tokens.at(-1)!) ||
    tokens.some((token) => TEXT_DECLARATIONS.has(token.trim()));
  return { pieces, latex: leaks ? `{${tokens.join("")}}` : tokens.join("") };
}
