/* What both pages share. All that comes from the data is shown as text, never as markup. */
/* exported data, byId, make, onKeys, onTheme */
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);

function byId(id) {
  return document.getElementById(id);
}

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/* Keys work wherever the focus is, unless it is in a list of choices. */
function onKeys(actions) {
  document.addEventListener("keydown", (event) => {
    const isArrow = event.key.startsWith("Arrow");
    const action = actions[(event.shiftKey && isArrow ? "Shift+" : "") + event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey && event.target.tagName !== "SELECT") {
      event.preventDefault();
      action();
    }
  });
}

/* The page follows the system, until the button says otherwise. */
function onTheme(redraw) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const setDark = (isDark) => {
    document.documentElement.classList.toggle("dark", isDark);
    byId("theme").textContent = isDark ? "Light" : "Dark";
    redraw();
  };
  byId("theme").onclick = () => setDark(!document.documentElement.classList.contains("dark"));
  system.addEventListener("change", () => setDark(system.matches));
  setDark(system.matches);
}

byId("title").textContent = data.title;
