// Building elements. Text always goes in as text.

export const root = document.body.dataset.root;

export function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** A row of buttons, each given as [text, spoken name, action]. */
export function tools(...buttons) {
  const made = buttons.map(([text, name, onclick]) =>
    element("button", { type: "button", ariaLabel: name, title: name, onclick }, text),
  );
  return element("div", { className: "tools" }, ...made);
}

/** `action`, put off until calls to it have paused. */
export function settled(action, milliseconds) {
  let timer;
  const later = (...given) => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds, ...given);
  };
  return Object.assign(later, { cancel: () => clearTimeout(timer) });
}

export async function fetchPage(address, signal) {
  const response = await fetch(address, { signal, headers: { Accept: "text/html" } });
  if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}
