(() => {
  const figure = document.querySelector(".space");
  const picture = figure.querySelector("svg");
  const solid = JSON.parse(figure.dataset.solid);
  const view = { turn: 0.5, tilt: 0.4, scene: 0, level: -1, vertex: -1 };
  const [CENTRE_X, CENTRE_Y] = [220, 190];
  // As large as will stay within the picture, whichever way it is turned.
  const extremes = [
    ...solid.axes.flatMap((axis) => axis.ends),
    ...[...solid.faces, ...solid.conflict].flatMap((face) => face.points),
    ...solid.open.flat(),
    ...solid.scenes.map((scene) => scene.point ?? [0, 0, 0]),
    ...solid.ray,
  ];
  const SCALE = 188 / Math.max(...extremes.map((point) => Math.hypot(...point)));
  let labelled = [];

  /** A point as across, up and towards the reader. The third axis is the upright one. */
  function turned([x, y, z]) {
    const across = y * Math.cos(view.turn) - x * Math.sin(view.turn);
    const towards = x * Math.cos(view.turn) + y * Math.sin(view.turn);
    const [sin, cos] = [Math.sin(view.tilt), Math.cos(view.tilt)];
    return [across, z * cos - towards * sin, towards * cos + z * sin];
  }
  function pixel(point) {
    const [across, up] = turned(point);
    return [CENTRE_X + SCALE * across, CENTRE_Y - SCALE * up];
  }
  const middle = (points) => [0, 1, 2].map((k) => points.reduce((sum, p) => sum + p[k], 0) / points.length);

  function add(tag, kind, attributes, words = "") {
    const element = document.createElementNS(picture.namespaceURI, tag);
    for (const pair of Object.entries({ class: kind, ...attributes })) element.setAttribute(...pair);
    element.textContent = words;
    picture.append(element);
  }
  function segment(kind, start, end) {
    const [[x1, y1], [x2, y2]] = [pixel(start), pixel(end)];
    add("line", kind, { x1, y1, x2, y2 });
  }
  function polygon(kind, points, more = {}) {
    if (points.length) add("polygon", kind, { points: points.map(pixel).join(" "), ...more });
  }
  function dot(kind, point, r) {
    const [cx, cy] = pixel(point);
    add("circle", kind, { cx, cy, r });
  }
  /** A label is kept within the picture, and left out if it would lie on an earlier one. */
  function label(kind, [across, down], words) {
    const half = 4 * words.length + 2;
    const [x, y] = [Math.max(half, Math.min(440 - half, across)), Math.max(8, Math.min(372, down))];
    if (labelled.some(([a, b, room]) => Math.abs(a - x) < half + room && Math.abs(b - y) < 14)) return;
    labelled.push([x, y, half]);
    add("text", kind, { x, y: y + 4 }, words);
  }
  function arrow(kind, start, end) {
    const [[x1, y1], [x, y]] = [pixel(start), pixel(end)];
    const length = Math.hypot(x - x1, y - y1);
    if (length < 8) return;
    const [dx, dy] = [(x - x1) / length, (y - y1) / length];
    const [backX, backY] = [x - 12 * dx, y - 12 * dy];
    add("line", kind, { x1, y1, x2: backX, y2: backY });
    const head = [[x, y], [backX - 5 * dy, backY + 5 * dx], [backX + 5 * dy, backY - 5 * dx]];
    add("polygon", `${kind} head`, { points: head.join(" ") });
  }
  function outline(kind, { points, edges }) {
    points.forEach((point, k) => edges[k] && segment(kind, point, points[(k + 1) % points.length]));
  }

  function drawSolid() {
    const paint = solid.conflict.length ? "face met" : "face";
    const facing = (face) => turned(face.normal)[2] / Math.hypot(...face.normal);
    // A solid that is open towards the reader, as a diet problem's is, is seen from within.
    const way = solid.open.length && solid.faces.every((face) => facing(face) < 0.15) ? -1 : 1;
    const light = (face) => way * facing(face);
    const front = solid.faces.filter((face) => light(face) > 0);
    for (const face of solid.faces.filter((face) => light(face) <= 0)) {
      polygon(paint, face.points, { "fill-opacity": 0.06 });
      outline("edge behind", face);
    }
    for (const points of solid.open) polygon(`${paint} open`, points, { "fill-opacity": 0.1 });
    for (const face of front) {
      polygon(paint, face.points, { "fill-opacity": 0.34 - 0.24 * light(face) });
      outline("edge", face);
    }
    return front.filter((face) => face.points.length > 2 && light(face) > 0.15);
  }

  function drawPath() {
    const { scenes } = solid;
    const scene = scenes[view.scene];
    scenes.slice(0, view.scene).forEach(({ point, moves }, k) => {
      if (moves) segment("path", point, scenes[k + 1].point);
    });
    if (!scene?.point) return;
    if (scene.moves) arrow("next", scene.point, scenes[view.scene + 1].point);
    if (scene.stalls) dot("stall", scene.point, 12);
    dot(scene.outside ? "here outside" : "here", scene.point, 5.5);
  }

  function draw() {
    picture.replaceChildren();
    const isLast = view.scene >= solid.scenes.length - 1;
    for (const { ends } of solid.axes) segment("shaft", ...ends);
    const named = drawSolid();
    for (const face of solid.conflict) {
      polygon(isLast ? "sheet conflict" : "sheet", face.points);
      if (face.points.length) named.push(face);
    }
    const [plane, slice] = solid.levels[view.level] ?? [[], []];
    polygon("level", plane);
    polygon("slice", slice);
    solid.vertices.forEach(([point, isDegenerate], k) => {
      dot(isDegenerate ? "corner crowded" : "corner", point, isDegenerate ? 7.5 : 3);
      if (k === view.vertex) dot("picked", point, 10);
    });
    if (isLast && solid.ray.length) arrow("ray", ...solid.ray);
    drawPath();
    drawLabels(named);
  }

  function drawLabels(faces) {
    labelled = [];
    for (const { name, ends } of solid.axes) {
      const [[x1, y1], [x, y]] = ends.map(pixel);
      const beyond = 12 / (Math.hypot(x - x1, y - y1) || 1);
      label("name axis", [x + beyond * (x - x1), y + beyond * (y - y1)], name);
    }
    for (const { name, points } of faces) if (name) label("name", pixel(middle(points)), name);
    labelled.push(...solid.vertices.map(([point]) => [...pixel(point), 2]));
    for (const [point, words] of solid.axes.flatMap((axis) => axis.ticks)) {
      const [x, y] = pixel(point);
      label("name tick", [x - 4 * words.length - 5, y + 7], words);
    }
  }

  function pick(vertex) {
    view.vertex = vertex;
    if (byId("vertex")) {
      byId("vertex").selectedIndex = vertex;
      byId("no-vertex").hidden = vertex >= 0;
    }
    all(".vertex").forEach((part, k) => (part.hidden = k !== vertex));
    draw();
  }
  function turn(across, down) {
    view.turn -= across;
    view.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, view.tilt + down));
    draw();
  }

  let drag = null;
  picture.addEventListener("pointerdown", ({ clientX: x, clientY: y, pointerId }) => {
    drag = { x, y, travel: 0 };
    picture.setPointerCapture(pointerId);
  });
  picture.addEventListener("pointermove", ({ clientX: x, clientY: y }) => {
    if (!drag) return;
    turn((x - drag.x) / 120, (y - drag.y) / 120);
    drag = { x, y, travel: drag.travel + Math.hypot(x - drag.x, y - drag.y) };
  });
  picture.addEventListener("pointercancel", () => (drag = null));
  picture.addEventListener("pointerup", (event) => {
    if (drag?.travel < 5) {
      const at = new DOMPoint(event.clientX, event.clientY);
      const { x, y } = at.matrixTransform(picture.getScreenCTM().inverse());
      const gaps = solid.vertices.map(([point]) => Math.hypot(pixel(point)[0] - x, pixel(point)[1] - y));
      if (Math.min(...gaps) < 24) pick(gaps.indexOf(Math.min(...gaps)));
    }
    drag = null;
  });
  const keys = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  picture.addEventListener("keydown", (event) => {
    if (event.key in keys) {
      event.preventDefault();
      event.stopPropagation();
      turn(...keys[event.key].map((way) => way * 0.15));
    }
  });
  byId("vertex")?.addEventListener("change", (event) => pick(event.target.selectedIndex));
  document.addEventListener("level", ({ detail }) => {
    view.level = detail;
    draw();
  });
  document.addEventListener("scene", ({ detail }) => {
    view.scene = detail;
    for (const item of all(".vertex li")) {
      item.classList.toggle("current", item.dataset.scenes.split(" ").includes(`${detail}`));
    }
    pick(solid.scenes[detail]?.vertex ?? -1);
  });
  figure.hidden = false;
})();
