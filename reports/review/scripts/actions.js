// What buttons and keys do. A button names its action in data-action.

const help = desk.querySelector(".help");

const stepActions = {
  confirm(step) {
    changeMark(step, { state: "confirmed" });
    cursor.move(1);
  },
  correct(step) {
    changeMark(step, { state: "correct" });
    editComment(step);
  },
  clear(step) {
    if (marks.current(step)) changeMark(step, { state: "open" });
  },
  toggleConfirmed(step) {
    changeMark(step, { state: marks.state(step) === "confirmed" ? "open" : "confirmed" });
  },
  toggleCorrect(step) {
    (marks.state(step) === "correct" ? stepActions.clear : stepActions.correct)(step);
  },
  comment: editComment,
  chain(step) {
    chain.showFor(step);
    bringIntoView(step.element, "center");
  },
};

const pageActions = {
  next: () => cursor.move(1),
  previous: () => cursor.move(-1),
  nextOpen: () => cursor.seek(["open", "changed"], "none_open"),
  nextFinding: () => cursor.seek(["correct", "changed"], "no_findings"),
  back: () => trail.back(),
  chooseResult: () => chain.menu.focus(),
  save: () => files.save(),
  load: () => files.picker.click(),
  print: () => print(),
  help: () => (help.open ? help.close() : help.showModal()),
  dismiss: () => message.hide(),
  whole() {
    const step = chain.steps.includes(cursor.step) && cursor.step;
    chain.show([]);
    if (step) bringIntoView(step.element, "center");
  },
  escape() {
    if (tip.owner) tip.hide();
    else if (!message.element.hidden) message.hide();
    else if (chain.names.length) pageActions.whole();
  },
};

function onButton(event) {
  const action = event.target.closest("[data-action]")?.dataset.action;
  if (action in stepActions) stepActions[action](stepAround(event.target));
  else pageActions[action]?.();
}
