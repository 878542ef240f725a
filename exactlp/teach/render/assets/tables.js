"use strict";
const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));
const byId = (id) => document.getElementById(id);

/** Sets each wide table tighter. If it still has to scroll, marks it and shows its pivot. */
function fitTables() {
  for (const frame of all(".scroll").filter((frame) => frame.offsetParent)) {
    frame.classList.remove("tight", "wide");
    for (const mark of ["tight", "wide"]) {
      frame.classList.toggle(mark, frame.scrollWidth > frame.clientWidth + 1);
    }
    // The last columns stay in view, unless they would leave no room for the rest.
    const pinned = all("tr:first-child .pinned", frame.querySelector("tbody") ?? frame);
    const taken = pinned.reduce((sum, cell) => sum + cell.offsetWidth, 0);
    const isPinning = frame.classList.toggle("pinning", taken < frame.clientWidth / 2);
    frame.style.setProperty("--ratio", `${frame.querySelector(".ratio")?.offsetWidth ?? 0}px`);
    const column = frame.querySelector(".entering");
    if (column) {
      const edge = frame.getBoundingClientRect().right - (isPinning ? taken : 0);
      const hidden = column.getBoundingClientRect().right - edge;
      if (hidden > 0) frame.scrollLeft += hidden;
    }
  }
}

(() => {
  const buttons = all(".layouts button");
  function choose(layout) {
    document.body.dataset.layout = layout;
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === layout);
    fitTables();
  }
  for (const button of buttons) {
    button.parentElement.hidden = false;
    button.addEventListener("click", () => choose(button.value));
  }
  addEventListener("resize", () => fitTables());
  // In a notebook the page is in a frame, which follows the page's height.
  if (window.frameElement) {
    document.body.classList.add("framed");
    new ResizeObserver(() => {
      window.frameElement.style.height = `${document.body.offsetHeight + 4}px`;
    }).observe(document.body);
  }
  choose(document.body.dataset.layout);
})();
