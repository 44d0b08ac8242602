// The shaded map. Its figures and links are the rows of its table alternative.

import { element, root, tools } from "./dom.js";
import { visit, whenShown } from "./live.js";
import { geoArea, geoEqualEarth, geoGraticule10, geoPath, select, zoom, zoomIdentity } from "./vendor/d3.js";

const SHADES = 6;
const STATES_FROM_ZOOM = 2.2;
const MOST_ZOOM = 40;
const UNITED_STATES = "gn:6252001";
const ANTARCTICA = "Antarctica";

const holder = document.querySelector(".world");
const { features } = await (await fetch(`${root}/static/outlines.json`)).json();
const outlines = features.filter(({ properties }) => properties.name !== ANTARCTICA).map(forSphere);

holder.hidden = false;
const width = holder.clientWidth;
const height = Math.round(width * (width < 600 ? 0.66 : 0.52));
const frame = [[6, 6], [width - 6, height - 6]];
const projection = geoEqualEarth().rotate([-11, 0]).fitExtent(frame, { type: "FeatureCollection", features: outlines });
const path = geoPath(projection).digits(2);

const svg = select(holder).append("svg").attr("viewBox", [0, 0, width, height]).attr("role", "img");
svg.attr("aria-label", `A map shaded by ${holder.dataset.unit}. The same figures follow as a table.`);
const globe = svg.append("g");
globe.append("path").attr("class", "graticule").attr("d", path(geoGraticule10()));
const areas = globe.append("g").selectAll("path").data(outlines).join("path").attr("d", path);
areas.attr("data-place", ({ id }) => id);
const dots = globe.append("g");
const legend = element("div");
let rows = new Map();
let scale = 1;
let framed = "";

const zooming = zoom()
  .scaleExtent([1, MOST_ZOOM])
  .extent([[0, 0], [width, height]])
  .translateExtent([[0, 0], [width, height]])
  // The wheel and one finger go on scrolling the page until the map has been zoomed.
  .filter((event) => {
    const scrolls = (event.type === "wheel" && !event.ctrlKey) || event.touches?.length === 1;
    return !event.button && !(scrolls && scale === 1);
  })
  .on("zoom", ({ transform }) => {
    scale = transform.k;
    globe.attr("transform", transform);
    showDetail();
  });
svg.call(zooming);

const glide = () => svg.transition().duration(matchMedia("(prefers-reduced-motion)").matches ? 0 : 350);
holder.append(
  tools(
    ["+", "Zoom in", () => glide().call(zooming.scaleBy, 2)],
    ["−", "Zoom out", () => glide().call(zooming.scaleBy, 0.5)],
    ["○", "Show the whole world", () => glide().call(zooming.transform, zoomIdentity)],
  ),
  legend,
);
svg.attr("tabindex", 0).on("keydown", (event) => {
  const move = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
  if (!move || scale === 1) return;
  event.preventDefault();
  svg.call(zooming.translateBy, ...move.map((each) => (each * 60) / scale));
});
svg.on("click", ({ target }) => {
  const row = rows.get(target.dataset.place);
  if (row) visit(row.href);
});

whenShown(() => {
  const table = document.getElementById(holder.dataset.source);
  rows = new Map([...table.querySelectorAll("tr[data-place]")].map((row) => [row.dataset.place, readRow(row)]));
  const { chosen = "" } = table.dataset;
  const steps = thresholds([...rows.values()].filter(({ layer }) => layer === "country" || layer === "state"));
  const depth = (value) => `${Math.round(12 + (80 * steps.findLastIndex((step) => value >= step)) / Math.max(steps.length - 1, 1))}%`;
  areas
    .classed("listed", ({ id }) => rows.has(id))
    .classed("chosen", ({ id }) => id === chosen)
    .style("--depth", ({ id }) => (rows.has(id) ? depth(rows.get(id).value) : null))
    .attr("data-tip", ({ id, properties }) => rows.get(id)?.tip ?? properties.name);
  areas.filter(({ id, properties }) => id === chosen || properties.layer === "state").raise();
  const cities = [...rows.values()].filter(({ layer, lon }) => layer === "city" && lon !== "");
  dots
    .selectAll("circle")
    .data(cities)
    .join("circle")
    .attr("class", ({ type, place }) => `type-${type}${place === chosen ? " chosen" : ""}`)
    .attr("transform", ({ lon, lat }) => `translate(${projection([+lon, +lat])})`)
    .attr("data-place", ({ place }) => place)
    .attr("data-tip", ({ tip }) => tip);
  showLegend(steps, depth, cities);
  showDetail();
  const wanted = "fit" in table.dataset ? framed || dominant() : chosen;
  if (wanted !== framed) frameOn((framed = wanted));
});

function readRow(row) {
  const link = row.querySelector("a");
  const mostly = row.dataset.typeName ? `\nMost often: ${row.dataset.typeName.toLowerCase()}` : "";
  const tip = `${link.textContent}\n${row.cells[1].textContent}${mostly}`;
  return { ...row.dataset, value: Number(row.dataset.value), href: link.href, tip };
}

/** The country that has most of the material, if one does. */
function dominant() {
  const countries = [...rows.values()].filter(({ layer }) => layer === "country");
  return countries[0]?.value > 4 * (countries[1]?.value ?? 0) ? countries[0].place : "";
}

/** Round numbers that rise by a steady factor, since a few places have far more than the rest. */
function thresholds(shaded) {
  const most = Math.max(1, ...shaded.map(({ value }) => value));
  const round = (value) => Number(value.toPrecision(1));
  return [0, ...new Set(Array.from({ length: SHADES - 1 }, (_, at) => round(Math.ceil(most ** ((at + 1) / SHADES)))))].filter(
    (step) => step !== 1 && step <= most,
  );
}

function showLegend(steps, depth, cities) {
  const shades = steps.map((step, at) => {
    const swatch = element("i");
    swatch.style.setProperty("--depth", depth(step));
    const text = at ? `${step.toLocaleString("en")}+` : steps[1] ? `under ${steps[1]}` : "some";
    return element("span", {}, swatch, at === steps.length - 1 ? `${text} ${holder.dataset.unit}` : text);
  });
  const types = [...new Map(cities.filter(({ type }) => type).map(({ type, typeName }) => [type, typeName]))];
  const keys = types.map(([type, name]) => element("span", {}, element("i", { className: `type-${type}` }), name));
  legend.replaceChildren(element("p", { className: "legend" }, ...shades));
  if (keys.length) legend.append(element("p", { className: "legend" }, "Cities, by their commonest type:", ...keys));
}

/** States and lesser cities appear as the map is zoomed. */
function showDetail() {
  const byState = scale >= STATES_FROM_ZOOM;
  areas.attr("display", ({ id, properties }) => ((byState ? id === UNITED_STATES : properties.layer === "state") ? "none" : null));
  const most = Math.max(1, dots.select("circle").data()[0]?.value ?? 1);
  dots
    .selectAll("circle")
    .attr("r", ({ value }) => ((2.5 + 4 * Math.sqrt(value / most)) * (width < 600 ? 0.75 : 1)) / scale)
    .attr("display", (_, rank) => (rank < (width / 30) * scale ** 1.5 ? null : "none"));
}

function frameOn(place) {
  const outline = outlines.find(({ id }) => id === place);
  const row = rows.get(place);
  let target = zoomIdentity;
  if (outline || row?.lon) {
    const point = !outline && projection([+row.lon, +row.lat]);
    const [[left, top], [right, bottom]] = outline ? path.bounds(mainland(outline)) : [point, point];
    const k = Math.max(1, Math.min(0.8 / Math.max((right - left) / width, (bottom - top) / height), 9));
    target = zoomIdentity.translate(width / 2, height / 2).scale(k).translate(-(left + right) / 2, -(top + bottom) / 2);
  }
  glide().call(zooming.transform, target);
}

/** The largest piece of a place, so that a far island does not decide the view. */
function mainland({ geometry }) {
  const pieces = geometry.coordinates.map((coordinates) => ({ type: "Polygon", coordinates }));
  return pieces.reduce((one, other) => (geoArea(other) > geoArea(one) ? other : one));
}

/** D3 joins points by great circles, and takes a ring that runs anticlockwise to hold the rest of the world. */
function forSphere(feature) {
  feature.geometry.coordinates = feature.geometry.coordinates.map((rings) =>
    rings.map(inShortSteps).map((ring, at) => {
      const inverted = geoArea({ type: "Polygon", coordinates: [ring] }) > 2 * Math.PI;
      return inverted === (at === 0) ? ring.reverse() : ring;
    }),
  );
  return feature;
}

function inShortSteps(ring) {
  return ring.flatMap(([lon, lat], at) => {
    const [nextLon, nextLat] = ring[at + 1] ?? [lon, lat];
    const across = Math.abs(nextLon - lon);
    const length = across > 180 ? 1 : Math.ceil(across / 2) || 1;
    return Array.from({ length }, (_, step) => [lon + ((nextLon - lon) * step) / length, lat + ((nextLat - lat) * step) / length]);
  });
}
