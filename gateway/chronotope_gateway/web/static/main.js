// What every page gains from a script. Each page is whole without it.

import { goLive, whenShown } from "./live.js";
import { fetchOutside } from "./outside.js";
import { suggestPeriods, suggestPlaces } from "./suggest.js";
import { watchTips } from "./tips.js";

document.documentElement.classList.add("scripted");
goLive();
watchTips();
suggestPlaces();
document.querySelectorAll("[data-suggest]").forEach(suggestPeriods);
document.querySelectorAll("[data-outside]").forEach(fetchOutside);

whenShown(async () => {
  if (!document.querySelector(".columns")) return;
  const { enliven } = await import("./columns.js");
  document.querySelectorAll(".columns:not(.lively)").forEach(enliven);
});

// The whole of a subject's bar stands for its link.
document.addEventListener("click", ({ target }) => {
  if (!target.closest("a")) target.closest(".subjects tbody tr")?.querySelector("a").click();
});
