"use strict";
const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));
const byId = (id) => document.getElementById(id);

/** Marks each table that is wider than its frame, and scrolls its pivot into view. */
function fitTables(root = document) {
  for (const frame of all(".scroll", root).filter((frame) => frame.offsetParent)) {
    const isWide = frame.scrollWidth > frame.clientWidth + 1;
    frame.classList.toggle("wide", isWide);
    const pivot = frame.querySelector(".pivot");
    if (isWide && pivot) {
      const edge = frame.getBoundingClientRect().right - (frame.querySelector(".ratio")?.offsetWidth ?? 0);
      const hidden = pivot.getBoundingClientRect().right - edge;
      if (hidden > 0) frame.scrollLeft += hidden + 8;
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
