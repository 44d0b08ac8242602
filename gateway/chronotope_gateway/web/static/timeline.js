// The timeline. The server sends the likeliest periods for the years in view, best first, and as many are drawn
// as fit without touching. Zooming redraws those at once and then asks for the ones that suit the new years.

import { element, settled, tools } from "./dom.js";
import { abandon, visit, whenShown, withYears } from "./live.js";
import { LATEST, OLDEST, position, roundYears, yearAt, yearText } from "./timescale.js";
import { select, zoom, zoomIdentity } from "./vendor/d3.js";

const ROW = 25;
const ROWS_IN_ALL = 24;
const LANE_HEAD = 24;
const DENSITY = 30;
const AXIS = 20;
const GAP = 10;
const FEWEST_YEARS = 4;

const holder = document.getElementById("timeline");
const note = element("p", { className: "quiet small" });
const ruler = document.createElement("canvas").getContext("2d");
let chart, width, left, right;

const follow = settled(() => {
  const [first, last] = [left, right].map((each) => Math.round(yearAt(each)));
  visit(withYears(first, Math.max(first, last - 1)), { record: "replaceState" });
}, 250);

// The zoom's transform is relative to the years that were in view when the gesture began.
let origin;
const zooming = zoom()
  .filter((event) => !event.button && (event.type !== "wheel" || event.ctrlKey || event.metaKey))
  .wheelDelta((event) => -Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) * 0.02, 0.4))
  .touchable(false)
  .on("start", () => (origin = [left, right]))
  .on("zoom", ({ transform }) => {
    const at = (x) => origin[0] + (transform.invertX(x) / width) * (origin[1] - origin[0]);
    move(at(0), at(width));
  })
  .on("end", () => svg.property("__zoom", zoomIdentity));

const shift = (share) => move(left + share * (right - left), right + share * (right - left));
const widen = (share) => move(left - share * (right - left), right + share * (right - left));
const buttons = tools(
  ["←", "Earlier", () => shift(-0.4)],
  ["−", "Zoom out", () => widen(0.75)],
  ["+", "Zoom in", () => widen(-0.3)],
  ["→", "Later", () => shift(0.4)],
);
holder.append(element("div", { className: "bar" }, note, buttons));
const svg = select(holder).append("svg").attr("role", "group").attr("aria-label", "Timeline").call(zooming);

// A finger that moves sideways pans; up and down it scrolls the page.
let finger;
svg.on("pointerdown.touch", (event) => (finger = event.clientX));
svg.on("pointermove.touch", (event) => {
  if (event.pointerType !== "touch" || Math.abs(event.clientX - finger) < 8) return;
  svg.node().setPointerCapture(event.pointerId);
  shift((finger - event.clientX) / width);
  finger = event.clientX;
});

function move(newLeft, newRight) {
  const [lowest, highest] = [position(OLDEST), position(LATEST)];
  const length = Math.min(newRight - newLeft, highest - lowest);
  if (length < right - left && yearAt(newRight) - yearAt(newLeft) < FEWEST_YEARS) return;
  left = Math.min(Math.max(newLeft, lowest), highest - length);
  right = left + length;
  abandon();
  draw();
  follow();
}

const x = (year) => ((position(year) - left) / (right - left)) * width;

/** A period's left and right edge, or null when it is out of view. */
function barOf(period) {
  const [start, end] = [x(period.first), x(period.last + 1)];
  if (end < 0 || start > width) return null;
  return [Math.min(Math.max(start, 0), width - 3), Math.min(Math.max(end, start + 3, 3), width)];
}

/** Eons, eras, periods, epochs and ages have a row each, as on a geologic chart. A name shows where it fits. */
function stack(periods, ranks) {
  const placed = [];
  for (const period of periods) {
    const [bar, row] = [barOf(period), ranks.indexOf(period.rank)];
    const overlaps = (other) => other.row === row && other.period.first < period.last - 1 && period.first < other.period.last - 1;
    if (!bar || placed.some(overlaps)) continue;
    const reach = bar[1] - bar[0];
    placed.push({ period, name: reach > 34 ? shortened(period.name, reach - 4) : "", bar, text: bar[0], row, reach });
  }
  return { rows: placed.length && ranks.length, placed };
}

/** Give each period the first row with room for its bar and its name. */
function pack(periods, mostRows) {
  const rows = [];
  const placed = [];
  for (const period of periods) {
    const bar = barOf(period);
    if (!bar) continue;
    const name = shortened(period.name, Math.max(bar[1] - bar[0], Math.min(width * 0.55, 230)));
    const length = ruler.measureText(name).width;
    const text = Math.min(bar[0], width - length);
    const taken = [text, Math.max(bar[1] - 0.5, text + length + GAP)];
    let row = rows.findIndex((others) => others.every(([from, to]) => to <= taken[0] || from >= taken[1]));
    if (row < 0 && rows.length < mostRows) row = rows.push([]) - 1;
    if (row < 0) continue;
    rows[row].push(taken);
    placed.push({ period, name, bar, text, row, reach: taken[1] - text });
  }
  return { rows: rows.length, placed: placed.sort((one, other) => one.bar[0] - other.bar[0]) };
}

function shortened(name, room) {
  const length = ruler.measureText(name).width;
  if (length <= room) return name;
  const ending = name.endsWith("†") ? "…†" : "…";
  return name.slice(0, Math.floor((name.length * room) / length) - ending.length - 1).trimEnd() + ending;
}

function drawLane(lane, mostRows, top) {
  const ranks = [...new Set(lane.periods.map(({ rank }) => rank))].sort();
  const { rows, placed } = ranks.length > 2 ? stack(lane.periods, ranks) : pack(lane.periods, mostRows);
  if (!rows) return { height: 0, drawn: 0 };
  const group = svg.append("g").attr("class", `lane type-${lane.type}`).attr("transform", `translate(0,${top})`);
  group.append("line").attr("x2", width);
  const count = placed.length < lane.total ? `${placed.length} of ${lane.total.toLocaleString("en")}` : "";
  group.append("text").attr("y", 16).text(lane.name).append("tspan").attr("dx", 8).text(count);
  const links = group
    .selectAll("a")
    .data(placed)
    .join("a")
    .attr("href", ({ period }) => period.href)
    .attr("data-tip", ({ period }) => period.tip)
    .attr("aria-label", ({ period }) => period.tip)
    .attr("transform", ({ row }) => `translate(0,${LANE_HEAD + row * ROW})`);
  links.append("rect").attr("class", "target").attr("x", ({ text }) => text).attr("width", ({ reach }) => reach).attr("height", ROW - 1);
  links.append("text").attr("x", ({ text }) => text).attr("y", 12).text(({ name }) => name);
  links.append("rect").attr("x", ({ bar }) => bar[0]).attr("width", ({ bar }) => Math.max(bar[1] - bar[0] - 1, 3)).attr("y", 16).attr("height", 5);
  return { height: LANE_HEAD + rows * ROW + 6, drawn: placed.length };
}

function drawDensity() {
  const most = Math.max(1, ...chart.density);
  const [from, to] = [x(chart.first), x(chart.last + 1)];
  const steps = chart.density.map(
    (count, at) => `V${DENSITY * (1 - count / most)}H${from + ((to - from) * (at + 1)) / chart.density.length}`,
  );
  const strip = svg.append("path").attr("class", "density").attr("d", `M${from},${DENSITY}${steps.join("")}V${DENSITY}Z`);
  strip.attr("data-tip", `Periods under way\nUp to ${most.toLocaleString("en")} at a time`);
}

function drawAxis(layer, height) {
  const years = roundYears(left, right, Math.max(Math.floor(width / 110), 3));
  const coarse = years.every((year) => year % 10 === 0);
  let free = 0;
  for (const year of years) {
    const text = yearText(year, coarse);
    const [at, length] = [x(year), ruler.measureText(text).width];
    if (at < free || at + length > width) continue;
    free = at + length + GAP;
    layer.append("line").attr("class", "grid").attr("x1", at).attr("x2", at).attr("y1", DENSITY).attr("y2", height);
    for (const y of [DENSITY + 14, height - 4]) layer.append("text").attr("class", "tick").attr("x", at + 3).attr("y", y).text(text);
  }
}

function draw() {
  width = holder.clientWidth;
  ruler.font = `12px ${getComputedStyle(holder).fontFamily}`;
  svg.selectChildren().remove();
  const axis = svg.append("g").attr("aria-hidden", true);
  drawDensity();
  const weights = chart.lanes.map(({ type, total }) => Math.sqrt(total) / (type === "untyped" ? 2 : 1));
  const weight = weights.reduce((sum, each) => sum + each, 0);
  let top = DENSITY + AXIS + 2;
  let drawn = 0;
  chart.lanes.forEach((lane, at) => {
    const result = drawLane(lane, Math.max(Math.round((ROWS_IN_ALL * weights[at]) / weight), 1), top);
    top += result.height;
    drawn += result.drawn;
  });
  drawAxis(axis, top + AXIS);
  svg.attr("height", top + AXIS);
  const scale = left < 0 ? " Before 10,000 BCE the scale is logarithmic; Ma is millions of years ago." : "";
  const more = drawn < chart.total ? `Showing ${drawn} of ${chart.total.toLocaleString("en")}. Zoom in for more, or drag to move.` : "Drag to move.";
  note.textContent = more + scale;
}

holder.hidden = false;
whenShown(() => {
  chart = JSON.parse(document.getElementById("timeline-data").textContent);
  [left, right] = [position(chart.first), position(chart.last + 1)];
  draw();
});
addEventListener("resize", () => holder.clientWidth !== width && draw());
