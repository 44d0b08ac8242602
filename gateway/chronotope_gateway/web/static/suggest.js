// Suggestions as one types: periods in the search box, and places in the browses' form.

import { element, root, settled } from "./dom.js";

async function suggestions(text) {
  const nothing = { periods: [], places: [] };
  if (text.trim().length < 2) return nothing;
  try {
    const response = await fetch(`${root}/api/suggest?${new URLSearchParams({ q: text, limit: 8 })}`);
    return response.ok ? await response.json() : nothing;
  } catch {
    return nothing; // the box works without them
  }
}

function option(period, index) {
  const renamed = period.name === period.label ? [] : ["name"];
  const supplied = period.model_labelled ? "period" : [...renamed, ...period.model_labelled_facts].join(" and ");
  const details = [period.span?.display, period.places[0]?.label, supplied && `model-labelled ${supplied}`].filter(Boolean);
  const made = element("li", { id: `suggestion-${index}`, role: "option" }, element("bdi", {}, period.name));
  made.append(" ", element("small", {}, details.join(" · ")));
  made.dataset.href = `${root}/?${new URLSearchParams({ period: period.id })}`;
  return made;
}

export function suggestPeriods(input) {
  const list = element("ul", { id: "suggestions", className: "suggestions", role: "listbox", ariaLabel: "Periods" });
  let active = -1;

  function offer(options) {
    list.replaceChildren(...options);
    list.hidden = !options.length;
    input.ariaExpanded = String(options.length > 0);
    highlight(-1);
  }

  function highlight(index) {
    active = index;
    [...list.children].forEach((each, at) => (each.ariaSelected = String(at === index)));
    if (index < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", list.children[index].id);
  }

  const ask = settled(async () => {
    const text = input.value;
    const { periods } = await suggestions(text);
    if (text === input.value && document.activeElement === input) offer(periods.map(option));
  }, 120);

  Object.assign(input, { role: "combobox", ariaAutoComplete: "list" }).setAttribute("aria-controls", list.id);
  input.form.append(list);
  offer([]);
  input.addEventListener("input", () => {
    highlight(-1);
    ask();
  });
  input.addEventListener("blur", () => offer([]));
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const stops = list.children.length + 1;
    if (list.hidden || event.isComposing) return;
    if (step) highlight(((active + 1 + step + stops) % stops) - 1);
    else if (event.key === "Escape") offer([]);
    else if (event.key === "Enter" && active >= 0) location.assign(list.children[active].dataset.href);
    else return;
    event.preventDefault();
  });
  // The box must keep the focus, or the list would close before the click lands.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", ({ target }) => target.closest("li") && location.assign(target.closest("li").dataset.href));
}

export function suggestPlaces() {
  const ask = settled(async (input) => {
    const { places } = await suggestions(input.value);
    const named = ({ name, kind, within }) => (kind === "country" || within.length < 2 ? name : `${name} (${within.at(-2)})`);
    input.list?.replaceChildren(...[...new Set(places.map(named))].map((value) => element("option", { value })));
  }, 150);
  document.addEventListener("input", ({ target }) => target.list?.id === "place-names" && ask(target));
}
