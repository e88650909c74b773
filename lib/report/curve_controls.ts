import { MEASURES, QUANTITIES } from "../analysis/curves.ts";
import type { Convergence } from "./charts/convergence.ts";
import { AXES } from "./charts/curve_chart.ts";
import { type Html, markup } from "./html.ts";
import { inWords } from "./wording.ts";

function choice(
  name: string,
  title: string,
  values: readonly string[],
  chosen: string,
): Html | false {
  return values.length > 1 &&
    markup`<fieldset class="needs-script"><legend>${title}</legend>${
      values.map((value) =>
        markup`<label><input type="radio" autocomplete="off" name="${name}" value="${value}"${
          value === chosen && markup` checked`
        }> ${inWords(value)}</label>`
      )
    }</fieldset>`;
}

/** What chooses the instance and the view of the page's curves. `browser/charts.ts` reads it. */
export function curveControls({ instances, first, view, chart }: Convergence): Html {
  const curves = instances.flatMap((own) => own.curves);
  return markup`<form class="view"><label>Instance <select autocomplete="off">${
    instances.map(({ suite, instance }, i) =>
      markup`<option${i === first && markup` selected`}>${suite}: ${instance}</option>`
    )
  }</select></label>${[
    choice(
      "of",
      "Show",
      QUANTITIES.filter((name) => instances.some(({ quantities }) => quantities.includes(name))),
      view.of,
    ),
    choice(
      "against",
      "Against",
      MEASURES.filter((name) => curves.some(({ places }) => places[name])),
      view.against,
    ),
    choice("axes", "Axes", AXES, chart.axes),
    curves.some(({ tuned }) => tuned === false) &&
    choice("settings", "Settings of a grid", ["best", "all"], "best"),
  ]}</form>`;
}
