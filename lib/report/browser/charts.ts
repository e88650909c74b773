// This runs in the reader's browser, as its own source text. It must use nothing outside itself.
import type * as Vega from "vega";
import type * as VegaLite from "vega-lite";
import type { Spec } from "../charts/chart.ts";
import type { ListedCurves } from "../charts/convergence.ts";
import type { curveChart, View } from "../charts/curve_chart.ts";
import type { dressed } from "../charts/dress.ts";

export interface ChartData {
  readonly figures: Record<string, { spec: Spec; title: string }>;
  readonly instances: readonly ListedCurves[];
  readonly looks: Parameters<typeof curveChart>[2];
  readonly exportWidth: number;
}

interface Tools {
  readonly vega: typeof Vega;
  readonly vegaLite: typeof VegaLite;
  readonly dressed: typeof dressed;
  readonly curveChart: typeof curveChart;
}

/** Redraws each chart at its own width, with tooltips, and wires up its legend, controls and buttons. */
export function enlivenCharts(
  data: ChartData,
  { vega, vegaLite, dressed, curveChart }: Tools,
): void {
  const hidden = new Set<string>(), tip = document.getElementById("tip")!;
  const viewOf = (whole: object, options: Vega.ViewOptions): Vega.View =>
    new vega.View(
      vega.parse(
        vegaLite.compile(whole as VegaLite.TopLevelSpec, { logger: vega.logger(vega.None) }).spec,
      ),
      options,
    );

  const tooltip: Vega.TooltipHandler = (_handler, event, _item, value) => {
    tip.hidden = !value;
    if (!value) return;
    const { clientX, clientY } = event;
    tip.textContent = Object.entries(value).map((pair) => pair.join(": ")).join("\n");
    tip.style.left = `${Math.max(0, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 4))}px`;
    tip.style.top = `${Math.min(clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
  };

  function save(name: string, text: string): void {
    const link = document.createElement("a");
    link.download = name;
    link.href = URL.createObjectURL(new Blob([text]));
    link.click();
  }

  /** What the reader has not chosen, or the instance lacks, takes its default. The controls then show what is drawn. */
  function curvesChosen(
    controls: HTMLFormElement,
    chosen: Record<string, string>,
  ): ReturnType<typeof curveChart> {
    const instance = data.instances[controls.querySelector("select")!.selectedIndex];
    const of = instance.quantities.find((name) => name === chosen.of) ?? instance.quantities[0];
    const { against = "iterations", axes, settings = "best" } = chosen as Partial<View> & {
      settings?: string;
    };
    const chart = curveChart(
      instance,
      { of, against, axes, allSettings: settings === "all" },
      data.looks,
    );
    const drawn: Record<string, string> = { of, against, axes: chart.axes, settings };
    for (const input of controls.querySelectorAll("input")) {
      input.checked = input.value === drawn[input.name];
      input.disabled = input.name === "of" &&
        !instance.quantities.includes(input.value as View["of"]);
    }
    return chart;
  }

  const redraws = [...document.querySelectorAll<HTMLElement>("figure[id]")].map((figure) => {
    const plot = figure.querySelector<HTMLElement>(".plot")!,
      controls = figure.querySelector("form");
    const keys = [...figure.querySelectorAll<HTMLElement>(".legend button")],
      chosen: Record<string, string> = {};
    let chart = controls ? curvesChosen(controls, chosen) : data.figures[figure.id];
    const current = (): Spec => ({
      ...chart.spec,
      data: { values: chart.spec.data.values.filter(({ method }) => !hidden.has(method)) },
    });
    let view: Vega.View | undefined, drawnAt = 0;

    async function redraw(): Promise<void> {
      const present = new Set(chart.spec.data.values.map(({ method }) => method));
      for (const key of keys) {
        key.hidden = !present.has(key.dataset.method!);
        key.setAttribute("aria-pressed", String(!hidden.has(key.dataset.method!)));
      }
      view?.finalize();
      drawnAt = plot.clientWidth;
      view = viewOf(dressed(current(), drawnAt), {
        renderer: "svg",
        container: plot,
        hover: true,
        tooltip,
      });
      await view.runAsync();
      figure.dataset.drawn = "true";
    }

    controls?.addEventListener("change", ({ target }) => {
      const { name, value } = target as HTMLInputElement;
      chosen[name] = value;
      figure.querySelector(".caption")!.textContent =
        (chart = curvesChosen(controls, chosen)).caption;
      redraw();
    });
    for (const key of keys) {
      key.addEventListener("click", () => {
        if (!hidden.delete(key.dataset.method!)) hidden.add(key.dataset.method!);
        for (const each of redraws) each();
      });
    }
    const alone = (): object => dressed(current(), data.exportWidth, chart.title);
    figure.querySelector("[data-save=svg]")!.addEventListener(
      "click",
      async () => save(`${figure.id}.svg`, await viewOf(alone(), { renderer: "none" }).toSVG()),
    );
    figure.querySelector("[data-save=spec]")!.addEventListener(
      "click",
      () => save(`${figure.id}.vl.json`, JSON.stringify(alone(), null, 1)),
    );
    new ResizeObserver(() => plot.clientWidth !== drawnAt && requestAnimationFrame(redraw)).observe(
      plot,
    );
    return redraw;
  });
}
