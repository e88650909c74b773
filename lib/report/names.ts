// Display names. A study is renamed before it is shown, so no chart, table or sentence deals with them.
import { renamed, type Study, type StudyMethod } from "../analysis/study.ts";
import { InputError } from "../problem/input_error.ts";
import { latexSign } from "./latex.ts";
import { type LatexName, plainOf, readLatex } from "./latex_name.ts";
import { marked, type Part } from "./marked_text.ts";

type Named = Pick<StudyMethod, "label" | "latex">;

function latexOf({ latex }: Named): LatexName | InputError | undefined {
  try {
    return latex === undefined ? undefined : readLatex(latex);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Why LaTeX cannot set a display name, if it cannot. */
export function whyNotSet(named: Named): string | undefined {
  const read = latexOf(named);
  if (read instanceof InputError) return `the LaTeX name ${named.latex}: ${read.message}`;
  const lacking = !read && [...named.label ?? ""].find((sign) => latexSign(sign) === undefined);
  return lacking ? `the label ${named.label}: LaTeX's own fonts lack ${lacking}` : undefined;
}

function wanted(method: StudyMethod, medium: "text" | "latex"): Part {
  const read = latexOf(method), set = read instanceof InputError ? undefined : read;
  const fromLatex = set && plainOf(set.pieces).replace(/\s+/g, " ").trim();
  return medium === "latex" && set
    ? { plain: fromLatex!, latex: set.latex }
    : { plain: method.label?.trim() || fromLatex || method.ownName };
}

/**
 * The study under its display names. For `latex` they are marked text, which `latexText` and the
 * legends set. A name that several methods share is followed by each one's plain name.
 */
export function displayed(study: Study, medium: "text" | "latex" = "text"): Study {
  const names = Array.from(study.methods.values(), (method) => ({
    method,
    part: wanted(method, medium),
    // Where runs overlap, this names the run.
    after: method.plainName.slice(method.ownName.length),
  }));
  const past = new Set(study.history.map(({ method }) => method)).difference(study.methods);
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const [name, alike] of Map.groupBy(names, ({ part, after }) => part.plain + after)) {
      if (alike.length === 1 && !past.has(name)) continue;
      for (const own of alike.filter(({ method }) => method.plainName !== name)) {
        own.after += ` (${own.method.plainName})`;
        isSettled = false;
      }
    }
  }
  return renamed(
    study,
    new Map(names.map(({ method, part, after }) => [method.name, marked(part) + after])),
  );
}
