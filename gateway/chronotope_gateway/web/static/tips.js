// One tooltip, for anything with a data-tip under the pointer or the keyboard's focus.

import { element } from "./dom.js";

const tip = element("div", { className: "tip", role: "tooltip", hidden: true });

function show(target, x, y) {
  const text = target.closest?.("[data-tip]")?.dataset.tip;
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = "0";
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(4, Math.min(x + 12, document.documentElement.clientWidth - width - 4))}px`;
  tip.style.top = `${y + height + 24 > innerHeight ? y - height - 12 : y + 18}px`;
}

export function watchTips() {
  document.querySelector("main").append(tip);
  const hide = () => (tip.hidden = true);
  document.addEventListener("pointermove", (event) => show(event.target, event.clientX, event.clientY));
  document.addEventListener("focusin", ({ target }) => {
    const { left, bottom } = target.getBoundingClientRect();
    show(target, left, bottom - 12);
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  for (const name of ["shown", "wheel", "focusout", "touchmove"]) document.addEventListener(name, hide, { passive: true });
}
