// Shows each step's mark and comments.

function addTools(step) {
  step.tools = desk.querySelector(".step-tools").content.firstElementChild.cloneNode(true);
  step.element.append(step.tools);
}

function showMarks(changedSteps) {
  changedSteps.forEach(showMark);
  progress.show();
  findings.show();
}

function changeMark(step, change) {
  marks.set(step, change);
  storage.keep({ unsaved: true });
  showMarks([step]);
}

function showMark(step) {
  const state = marks.state(step);
  if (step.element.dataset.state !== state) {
    const [confirmed, correct] = step.tools.children;
    step.element.dataset.state = state;
    confirmed.setAttribute("aria-pressed", state === "confirmed");
    correct.setAttribute("aria-pressed", state === "correct");
    step.tools.querySelector(".state").textContent = state === "open" ? "" : say(state);
  }
  if (step.notes || marks.of(step.name).length) showNotes(step);
}

function showNotes(step, { editing = false } = {}) {
  const state = marks.state(step);
  const comment = marks.current(step)?.comment ?? "";
  const earlier = marks.earlier(step).filter((mark, index, all) => {
    return mark.comment || (state === "changed" && index === all.length - 1);
  });
  const editable = editing || comment !== "" || state === "correct" || step.notes?.field === document.activeElement;
  if (!step.notes && !editable && !earlier.length) return;

  const notes = (step.notes ??= makeNotes(step));
  notes.element.hidden = !editable && !earlier.length;
  notes.history.replaceChildren(...earlier.map(earlierNote));
  notes.field.hidden = !editable;
  if (notes.field.value !== comment) notes.field.value = comment;
  notes.printed.textContent = comment;
}

function earlierNote(mark) {
  return make("p", "earlier", make("b", "", say(`was_${mark.state}`)), " ", mark.comment);
}

// A text field prints only the lines in view, so the comment has a twin for paper.
function makeNotes(step) {
  const history = make("div");
  const field = make("textarea", "comment");
  const printed = make("p", "comment");
  const element = make("div", "notes", history, field, printed);
  field.placeholder = say("comment_hint");
  field.setAttribute("aria-label", say("key_comment"));
  field.addEventListener("input", () => changeMark(step, { comment: field.value }));
  step.element.append(element);
  return { element, history, field, printed };
}

function editComment(step) {
  showNotes(step, { editing: true });
  step.notes.field.focus();
}
