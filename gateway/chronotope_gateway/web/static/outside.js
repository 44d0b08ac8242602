// Results from other catalogs arrive after the page, since one of them may be slow.

import { element, fetchPage } from "./dom.js";

export async function fetchOutside(holder) {
  const status = element("p", { className: "quiet", role: "status" }, "Asking the other catalogs…");
  holder.prepend(status);
  const link = holder.querySelector("a");
  const address = new URL(link.href);
  address.searchParams.set("limit", "5");
  try {
    status.replaceWith((await fetchPage(address)).getElementById("outside-results"));
    link.textContent = "More from the other catalogs →";
  } catch {
    status.textContent = "The other catalogs did not answer.";
  }
}
