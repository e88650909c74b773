import { InputError } from "../problem/input_error.ts";
import { Lines, quoted } from "./lines.ts";
import { MpsModel } from "./mps_model.ts";
import { type CardReader, fixedCard, freeCard } from "./mps_records.ts";
import type { ProblemFile } from "./problem_file.ts";

const SECTIONS = ["ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"];
/** These may have their value on the same line. */
const SETTINGS = ["NAME", "OBJSENSE", "OBJSENS", "OBJNAME"];
const REFUSED = new Map([
  ...["QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"].map((name) =>
    [name, "quadratic terms"] as const
  ),
  ...["SOS", "SETS"].map((name) => [name, "special ordered sets"] as const),
  ["CSECTION", "cones"],
  ["INDICATORS", "indicator constraints"],
  ["GENCONS", "general constraints"],
  ["PWLOBJ", "piecewise-linear objectives"],
  ["USERCUTS", "user cuts"],
]);

/** The section that a line opens. A column may be called RHS too, but is never alone on its line. */
function headerOf(line: string, current: string): string | undefined {
  const [, first, rest] = /^\s*(\S+)\s*(.*)/s.exec(line)!;
  if (first.length < 3 || first.length > 10) return undefined;
  const word = first.toUpperCase(), flush = line.startsWith(first), alone = rest === "";
  if (SECTIONS.includes(word)) return alone && (flush || current !== "OBJNAME") ? word : undefined;
  const short = flush && rest.trim().split(/\s+/).length === 1;
  if (REFUSED.has(word)) return alone || short || (flush && word === "CSECTION") ? word : undefined;
  return SETTINGS.includes(word) && (alone || short || !SECTIONS.includes(current))
    ? word
    : undefined;
}

function applySetting(model: MpsModel, section: string, value: string): void {
  if (section === "OBJNAME") model.objectiveName = value;
  else if (/^max(imi[sz]e)?$/i.test(value)) model.sense = "maximize";
  else if (/^min(imi[sz]e)?$/i.test(value)) model.sense = "minimize";
  else model.lines.fail(`OBJSENSE is MIN or MAX, not ${quoted(value)}`);
}

function readData(model: MpsModel, section: string, line: string, readCard: CardReader): void {
  const { lines } = model;
  if (section.startsWith("OBJ")) return applySetting(model, section, line.trim());
  if (!SECTIONS.includes(section)) lines.fail(`expected ROWS, not ${quoted(line.trim())}`);
  if (/^\S+\s*$/.test(line)) lines.fail(`${quoted(line.trim())} is not a section of MPS`);
  const marker = section === "COLUMNS" && /\s['"]MARKER['"]\s+['"]?(\w*)/i.exec(line);
  if (marker) return model.marker(marker[1].toUpperCase());
  const card = readCard(line, section, model, lines);
  if (section === "ROWS") model.addRow(card);
  else if (section === "COLUMNS") model.addEntries(card);
  else if (section === "BOUNDS") model.addBound(card);
  else model.addSides(section as "RHS" | "RANGES", card);
}

function readWith(lines: Lines, readCard: CardReader): ProblemFile {
  const model = new MpsModel(lines);
  let section = "";
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    const comment = SECTIONS.includes(section) ? /^(\*|\s*$)/ : /^\s*([*#]|$)/;
    if (comment.test(line)) {
      // PuLP and Coin write the sense in a comment, which HiGHS and most others do not heed.
      if (/^\*\s*SENSE:\s*Max/i.test(line)) {
        model.warn("this comment is ignored; maximise with OBJSENSE");
      }
      continue;
    }
    const header = headerOf(line, section), refused = REFUSED.get(header!);
    if (refused) lines.fail(`${refused} (${header}) are not supported`);
    if (section === "ENDATA") {
      model.warn("what follows ENDATA is ignored");
    } else if (header) {
      section = header === "LAZYCONS" ? "ROWS" : header;
      const value = line.trim().slice(header.length).trim();
      if (value && header !== "NAME") applySetting(model, header, value);
    } else {
      readData(model, section, line, readCard);
    }
  }
  if (section !== "ENDATA") lines.fail("the file ends without ENDATA, so it may be cut short");
  return model.finish();
}

/**
 * Reads MPS as free format, or else as fixed. A name with a space in it, which only the fixed
 * format has, gives its line a field too many or an unknown name, so the first reading fails on it.
 */
export function readMps(text: string, file: string): ProblemFile {
  let furthest = 0, complaint: InputError | undefined;
  for (const readCard of [freeCard, fixedCard]) {
    const lines = new Lines(text, file);
    try {
      return readWith(lines, readCard);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!complaint || lines.number > furthest) [furthest, complaint] = [lines.number, error];
    }
  }
  throw complaint;
}
