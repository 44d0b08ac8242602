// A chart of columns over time: drag across it to choose years, click a column to go into it, or use the slider.

import { element, settled } from "./dom.js";
import { abandon, visit, withYears } from "./live.js";
import { brushX, pointer, select } from "./vendor/d3.js";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export function enliven(chart) {
  const plot = chart.querySelector(".plot");
  const columns = [...plot.querySelectorAll(".column")];
  const count = columns.length;
  const layer = select(plot).append("g");
  const brush = brushX();
  const step = () => plot.clientWidth / count;
  const under = (event) => columns[clamp(Math.floor(pointer(event, plot)[0] / step()), 0, count - 1)];
  const hint = element("p", { className: "hint" }, "Drag across the years, or click a bar");
  const lit = columns.flatMap((column, index) => (column.classList.contains("dim") ? [] : [index]));

  // A choice runs from one edge between columns to another.
  let chosen = lit.length ? [lit[0], lit.at(-1) + 1] : [0, count];
  const isAll = () => chosen[1] - chosen[0] === count;

  function address() {
    if (isAll() && !("whole" in chart.dataset)) return withYears("", "");
    return withYears(columns[chosen[0]].dataset.from, columns[chosen[1] - 1].dataset.to);
  }

  // One gesture makes one entry in the history, however often the page follows it.
  let entered = null;
  const follow = settled(() => {
    const record = entered === location.href ? "replaceState" : "pushState";
    visit(address(), { keep: chart, record }).then(() => (entered = location.href));
  }, 140);

  function choose(edges) {
    chosen = edges;
    columns.forEach((column, index) => column.classList.toggle("dim", index < edges[0] || index >= edges[1]));
    if (!slider) return;
    slider.show(edges);
    abandon();
    follow();
  }

  const mark = () => layer.call(brush.move, isAll() ? null : chosen.map((edge) => edge * step()));
  const slider = "slider" in chart.dataset && twoHandles(columns, (edges) => (choose(edges), mark()));

  function edgesOf(selection) {
    const low = clamp(Math.round(selection[0] / step()), 0, count - 1);
    return [low, clamp(Math.round(selection[1] / step()), low + 1, count)];
  }

  const isDrag = (selection) => selection && selection[1] - selection[0] > 3;
  brush.on("brush", ({ selection, sourceEvent }) => sourceEvent && isDrag(selection) && choose(edgesOf(selection)));
  brush.on("end", ({ selection, sourceEvent }) => {
    if (!sourceEvent) return;
    if (isDrag(selection)) {
      mark();
      if (!slider) visit(address());
      return;
    }
    const column = under(sourceEvent.changedTouches?.[0] ?? sourceEvent);
    const index = columns.indexOf(column);
    if (slider) choose([index, index + 1]);
    else if (column.hasAttribute("href")) visit(column.getAttribute("href"));
    mark();
  });

  plot.addEventListener("pointermove", (event) => {
    const column = under(event);
    plot.dataset.tip = `${column.dataset.label}\n${column.dataset.says}`;
    for (const each of columns) each.classList.toggle("under", each === column);
  });
  plot.addEventListener("pointerleave", () => plot.querySelector(".under")?.classList.remove("under"));

  const fit = () => {
    if (!plot.isConnected) return watcher.disconnect();
    layer.call(brush.extent([[0, 0], [plot.clientWidth, plot.clientHeight]]));
    layer.style("touch-action", "pan-y");
    mark();
  };
  const watcher = new ResizeObserver(fit);
  watcher.observe(chart);
  fit();
  chart.querySelector("details").before(...(slider ? [slider.track] : []), hint);
  if (slider) slider.show(chosen);
  chart.classList.add("lively");
}

function twoHandles(columns, onMove) {
  const count = columns.length;
  const [low, high] = ["First years", "Last years"].map((ariaLabel) =>
    element("input", { type: "range", min: 0, max: count, ariaLabel }),
  );
  const track = element("div", { className: "slider" }, low, high);
  low.addEventListener("input", () => onMove([Math.min(low.valueAsNumber, high.valueAsNumber - 1), high.valueAsNumber]));
  high.addEventListener("input", () => onMove([low.valueAsNumber, Math.max(high.valueAsNumber, low.valueAsNumber + 1)]));

  function show(edges) {
    [low.value, high.value] = edges;
    low.ariaValueText = columns[edges[0]].dataset.label;
    high.ariaValueText = columns[edges[1] - 1].dataset.label;
    // Where the handles overlap, the one with room to move is on top.
    low.style.zIndex = edges[0] > count / 2 ? 1 : 0;
    track.style.setProperty("--low", `${(100 * edges[0]) / count}%`);
    track.style.setProperty("--high", `${(100 * edges[1]) / count}%`);
  }
  return { track, show };
}
