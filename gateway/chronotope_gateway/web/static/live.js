// Moving between states of one view without a reload. The server's page for the new address is fetched, and its
// [data-live] parts replace those on screen, so every state has an address and is drawn by the same templates.

import { fetchPage, settled } from "./dom.js";

const view = document.querySelector("[data-live-view]");
const main = document.querySelector("main");
let underWay;
let shown = location.search;

/** Run `draw` now, and again whenever parts of the page have been replaced. */
export function whenShown(draw) {
  draw();
  document.addEventListener("shown", draw);
}

/** This page's address with other years; an empty one is an open end. */
export function withYears(from, to) {
  const address = new URL(location);
  address.hash = "";
  for (const name of ["offset", "tag_offset", "interval", "from", "to"]) address.searchParams.delete(name);
  if (from !== "") address.searchParams.set("from", from);
  if (to !== "") address.searchParams.set("to", to);
  return address;
}

/** Drop the answer that is on its way, because the user has moved on. */
export function abandon() {
  underWay?.abort();
  main.removeAttribute("aria-busy");
}

/** `keep` is a control in use, whose part stays as it is. `record` is how the address enters the history. */
export async function visit(address, { keep, record = "pushState" } = {}) {
  if (!view) return location.assign(address);
  abandon();
  const { signal } = (underWay = new AbortController());
  main.setAttribute("aria-busy", "true");
  let page;
  try {
    page = await fetchPage(address, signal);
  } catch {
    // The server's own page says what is wrong.
    if (!signal.aborted) location.assign(address);
    return;
  }
  if (signal.aborted) return;
  if (record) history[record](null, "", address);
  shown = location.search;
  replaceParts(page, keep);
  main.removeAttribute("aria-busy");
  document.dispatchEvent(new Event("shown"));
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

function replaceParts(page, keep) {
  const focused = document.activeElement;
  const holder = focused.closest("[data-live]");
  const open = [...document.querySelectorAll("details[id][open]")].map(({ id }) => id);
  for (const part of document.querySelectorAll("[data-live]")) {
    if (!part.contains(keep ?? null)) part.replaceWith(page.getElementById(part.id));
  }
  for (const id of open) document.getElementById(id)?.setAttribute("open", "");
  if (holder && !focused.isConnected) {
    const successor = document.getElementById(focused.id) ?? document.getElementById(holder.id);
    if (successor.tabIndex < 0) successor.tabIndex = -1;
    successor.focus({ preventScroll: true });
  }
  document.title = page.title;
  document.getElementById("announcement").textContent = document.querySelector("[data-summary]").textContent;
}

function addressOf(form) {
  const address = new URL(form.action);
  address.search = new URLSearchParams([...new FormData(form)].filter(([, value]) => value.trim()));
  return address;
}

export function goLive() {
  if (!view) return;
  view.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    const address = new URL(link.getAttribute("href"), location);
    if (address.origin !== location.origin || address.pathname !== location.pathname) return;
    event.preventDefault();
    visit(address);
  });
  const send = settled((form) => visit(addressOf(form), { keep: form, record: "replaceState" }), 200);
  view.addEventListener("input", ({ target }) => target.form?.hasAttribute("data-as-you-type") && send(target.form));
  view.addEventListener("submit", (event) => {
    event.preventDefault();
    send.cancel();
    visit(addressOf(event.target));
  });
  addEventListener("popstate", () => location.search !== shown && visit(location.href, { record: null }));
}
