// The explorer's three colours. The user's choice stays in this browser.

const KEY = "chronotope.colours";
const page = document.documentElement;
const chooser = document.getElementById("colours");
const inputs = [...chooser.querySelectorAll("input")];

function apply(colours) {
  for (const input of inputs) {
    const property = `--${input.name}`;
    page.style.setProperty(property, /^#[0-9a-f]{6}$/.test(colours[input.name]) ? colours[input.name] : "");
    input.value = getComputedStyle(page).getPropertyValue(property).trim();
  }
}

function choose(colours) {
  chosen = colours;
  apply(colours);
  try {
    localStorage.setItem(KEY, JSON.stringify(colours));
  } catch {
    // With storage switched off, the choice lasts as long as the page.
  }
}

function remembered() {
  try {
    return JSON.parse(localStorage.getItem(KEY)) ?? {};
  } catch {
    return {};
  }
}

let chosen = remembered();
apply(chosen);
chooser.hidden = false;
chooser.addEventListener("input", ({ target }) => choose({ ...chosen, [target.name]: target.value }));
chooser.querySelector("button").addEventListener("click", () => choose({}));
