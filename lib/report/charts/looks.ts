import { lesserSettings, tunedName } from "../../analysis/grids.ts";
import { isAuthors, type Study, type StudyMethod, twinOf } from "../../analysis/study.ts";
import { METHODS } from "../../methods/registry.ts";
import { PEERS } from "../../peers/registry.ts";

export interface Look {
  readonly colour: string;
  readonly dash: number[];
  readonly shape: string;
}

export type Looks = ReadonlyMap<string, Look>;

/** Okabe and Ito's colours, with grey for black and without yellow, so that all show on white and on black. */
const COLOURS = ["#d55e00", "#1683c4", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#8c8c8c"];
const DASHES = [[1, 0], [8, 4], [4, 1.5], [9, 3, 2, 3], [4, 6], [12, 2]];
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross"];

const OURS = METHODS.filter(({ origin }) => origin === "ours");

/** A built-in method looks the same in every report. The peers start at the first colour that is not ours. */
const RESERVED: (string | undefined)[] = [
  ...OURS,
  ...METHODS.filter((method) => !OURS.includes(method)),
].map(({ name }) => name);
while (RESERVED.length % COLOURS.length !== OURS.length) RESERVED.push(undefined);
RESERVED.push(...PEERS.map(({ name }) => name));

// `admm` is ranked beside `level-smooth` and DSDP, whose grey it would share.
const [admm] = RESERVED.splice(RESERVED.indexOf("admm"), 1, undefined);
RESERVED.splice(RESERVED.indexOf("scs") + 1, 0, admm);

type Drawn = Pick<StudyMethod, "name" | "ownName" | "twin" | "grid">;

/** Methods of which only the names are known, as those of a history are. */
function byNames(names: Iterable<string>): Drawn[] {
  return Array.from(new Set(names), (name) => ({ name, ownName: name, twin: twinOf(name) }));
}

/**
 * The study's methods, and any others that only its history knows. The plainest looks go to the
 * first, so the author's methods lead and a grid's lesser settings come late.
 */
export function everyMethod(study: Study): Drawn[] {
  const { methods, history } = study;
  const lesser = lesserSettings(study);
  const turnOf = (own: StudyMethod): number => lesser.has(own.name) ? 2 : isAuthors(own) ? 0 : 1;
  return [
    ...[...methods.values()].sort((a, b) => turnOf(a) - turnOf(b)),
    ...byNames(history.map(({ method }) => method).filter((name) => !methods.has(name))),
  ];
}

/** A setting looks the same where it stands for its grid. */
export function withTuned(looks: Looks, methods: readonly Drawn[]): Looks {
  const settings = methods.filter(({ grid }) => grid);
  return new Map([
    ...looks,
    ...settings.map(({ name }) => [tunedName(name), looks.get(name)!] as const),
  ]);
}

export function looksOf(methods: Iterable<Drawn>): Looks {
  const all = [...methods], taken = new Set<number>();
  const places = all.map(({ ownName }) => {
    const place = RESERVED.indexOf(ownName);
    return place < 0 || taken.has(place) ? -1 : (taken.add(place), place);
  });
  const looks = new Map<string, Look>(all.map(({ name }, i) => {
    // Any other method takes the colour that is in least use, with the first dash that is free for it.
    const uses = COLOURS.map((_, colour) =>
      [...taken].filter((place) => place % COLOURS.length === colour).length
    );
    let place = places[i] >= 0 ? places[i] : uses.indexOf(Math.min(...uses));
    while (places[i] < 0 && taken.has(place)) place += COLOURS.length;
    taken.add(place);
    const row = Math.floor(place / COLOURS.length) % DASHES.length;
    return [name, {
      colour: COLOURS[place % COLOURS.length],
      dash: DASHES[row],
      shape: SHAPES[row],
    }];
  }));
  // A twin without restarts is a dotted line in its method's colour.
  for (const { name, ownName, twin = "" } of all) {
    const { colour, dash } = looks.get(name)!, own = looks.get(twin);
    if (own && !ownName.includes("-plain")) {
      looks.set(twin, { ...own, colour, dash: [2, 3 + 3 * DASHES.indexOf(dash)] });
    }
  }
  return withTuned(looks, all);
}
