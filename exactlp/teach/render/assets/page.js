(() => {
  const scenes = all(".scene");
  const layers = all(".layer");
  const charts = all(".chart");
  const nodes = all(".node");
  const level = byId("level");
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
    document.body.classList.toggle("midway", current < last);
    byId("slider").value = current;
    byId("place").textContent = `${current + 1} of ${last + 1}`;
    nodes.forEach((node, k) => {
      node.classList.toggle("current", k === current);
      node.classList.toggle("later", k > current);
    });
    document.dispatchEvent(new CustomEvent("scene", { detail: current }));
    if (level) showLevel(Number(level.dataset.scenes.split(" ")[current] || -1));
    fitTables();
    if (nodes.length) revealNode(nodes[current].querySelector("rect"));
  }

  function showLevel(index) {
    if (index >= 0) level.value = index;
    level.nextElementSibling.textContent = level.dataset.labels.split("|")[index] ?? "";
    all(".contour").forEach((contour, k) => contour.classList.toggle("current", k === index));
    document.dispatchEvent(new CustomEvent("level", { detail: index }));
  }

  function revealNode(box) {
    const frame = box.closest(".scroll");
    const [inner, outer] = [box, frame].map((element) => element.getBoundingClientRect());
    frame.scrollLeft += inner.x + inner.width / 2 - (outer.x + outer.width / 2);
    frame.scrollTop += inner.y + inner.height / 2 - (outer.y + outer.height / 2);
  }

  const moves = { first: () => 0, back: () => current - 1, next: () => current + 1, last: () => last };
  const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" };
  for (const [id, move] of Object.entries(moves)) {
    byId(id).addEventListener("click", () => show(move()));
  }
  document.addEventListener("keydown", (event) => {
    if (event.target === level || event.target.matches("select")) return;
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
  nodes.forEach((node, k) => node.addEventListener("click", () => show(k)));
  addEventListener("hashchange", () => show(fromAddress()));
  if (level) {
    level.parentElement.hidden = false;
    level.addEventListener("input", () => showLevel(Number(level.value)));
  }

  document.body.classList.add("stepping");
  document.querySelector("nav").hidden = last === 0;
  show(fromAddress());
})();
