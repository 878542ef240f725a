"use strict";
(() => {
  const all = (selector) => Array.from(document.querySelectorAll(selector));
  const byId = (id) => document.getElementById(id);
  const scenes = all(".scene");
  const layers = all(".layer");
  const charts = all(".chart");
  const last = scenes.length - 1;
  const span = (chart) => [Number(chart.dataset.start), Number(chart.dataset.end)];
  const fromAddress = () => Number(location.hash.slice(1)) - 1 || 0;
  let current = 0;

  function show(wanted) {
    current = Math.max(0, Math.min(last, Math.round(wanted)));
    for (const group of [scenes, layers]) {
      group.forEach((element, k) => element.classList.toggle("current", k === current));
    }
    for (const chart of charts) {
      const [start, end] = span(chart);
      const shift = ((end - start) * current) / Math.max(1, last);
      chart.querySelector(".cursor").setAttribute("transform", `translate(${shift} 0)`);
    }
    // Not `disabled`, which would drop the keyboard's focus.
    for (const [id, limit] of Object.entries({ first: 0, back: 0, next: last, last })) {
      byId(id).setAttribute("aria-disabled", current === limit);
    }
    byId("slider").value = current;
    byId("place").textContent = `${current + 1} of ${last + 1}`;
    revealPivot();
  }

  function revealPivot() {
    const pivot = scenes[current].querySelector(".pivot");
    if (pivot) {
      const frame = pivot.closest(".scroll");
      const hidden = pivot.getBoundingClientRect().right - frame.getBoundingClientRect().right;
      if (hidden > 0) frame.scrollLeft += hidden + frame.clientWidth / 5;
    }
  }

  const moves = { first: () => 0, back: () => current - 1, next: () => current + 1, last: () => last };
  const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
  for (const [id, move] of Object.entries(moves)) {
    byId(id).addEventListener("click", () => show(move()));
  }
  document.addEventListener("keydown", (event) => {
    if (event.key in keys && !(event.altKey || event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      show(moves[keys[event.key]]());
    }
  });
  byId("slider").max = last;
  byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
  for (const chart of charts) {
    chart.addEventListener("click", (event) => {
      const [start, end] = span(chart);
      const at = new DOMPoint(event.clientX, event.clientY);
      const { x } = at.matrixTransform(chart.getScreenCTM().inverse());
      show(((x - start) / (end - start)) * last);
    });
  }
  addEventListener("hashchange", () => show(fromAddress()));

  // In a notebook the page is in a frame, which follows the page's height.
  if (window.frameElement) {
    document.body.classList.add("framed");
    new ResizeObserver(() => {
      window.frameElement.style.height = `${document.body.offsetHeight + 4}px`;
    }).observe(document.body);
  }
  document.body.classList.add("stepping");
  document.querySelector("nav").hidden = last === 0;
  show(fromAddress());
})();
