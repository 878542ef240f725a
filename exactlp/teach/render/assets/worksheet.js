(() => {
  const positions = JSON.parse(atob(byId("sheet").dataset.positions));
  const [history, present, feedback] = ["history", "present", "feedback"].map(byId);
  let made = [];
  let mistakes = 0;
  const here = () => (made.length ? made.at(-1).next : 0);

  function say(kind, words) {
    feedback.className = kind;
    feedback.innerHTML = words;
    byId("tally").textContent = mistakes ? `Wrong tries: ${mistakes}` : "";
  }

  function show() {
    const isOver = here() === null;
    history.innerHTML = made
      .map(({ title, body, next }, k) => {
        const step = next === null ? "" : `Step ${k + 1}: `;
        return `<section class="scene"><h2>${step}${title}</h2>${body}</section>`;
      })
      .join("");
    present.className = isOver ? "conclusion" : "";
    present.innerHTML = isOver
      ? made.at(-1).ending
      : `<h2 tabindex="-1">Step ${made.length + 1}: your move</h2>${positions[here()].question}`;
    byId("verdicts").hidden = byId("hint").hidden = isOver;
    for (const id of ["undo", "restart"]) byId(id).setAttribute("aria-disabled", !made.length);
    const earlier = [0, ...made.map((step) => step.next)].indexOf(here());
    const cycle = `This is the tableau of step ${earlier + 1} again: a cycle. The same choices would
      go round for ever. Bland's rule never does: take the first in order, to enter and in a tie.`;
    say(...(earlier < made.length ? ["cycle", cycle] : ["", ""]));
    fitTables();
  }

  function attempt(button) {
    const { right, wrong } = positions[here()];
    const { move } = button.dataset;
    for (const other of all(".refused")) other.classList.remove("refused");
    if (move in right) {
      made.push(right[move]);
      show();
      present.querySelector("h2").focus({ preventScroll: true });
      byId("undo").scrollIntoView({ block: "nearest" });
    } else {
      mistakes += 1;
      button.classList.add("refused");
      say("wrong", wrong[move]);
      feedback.scrollIntoView({ block: "nearest" });
    }
  }

  byId("sheet").addEventListener("click", (event) => {
    const button = event.target.closest("[data-move]");
    if (button) attempt(button);
  });
  byId("hint").addEventListener("click", () => say("hint", positions[here()].hint));
  byId("undo").addEventListener("click", () => {
    made.pop();
    show();
  });
  byId("restart").addEventListener("click", () => {
    [made, mistakes] = [[], 0];
    show();
  });
  show();
})();
