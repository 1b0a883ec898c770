// The record at the end of the report: what the designer has to answer, in one list.

const findings = {
  element: sheet.querySelector(".record"),

  show() {
    const counts = tally(steps);
    const inState = (state) => steps.filter((step) => marks.state(step) === state);
    const remarked = steps.filter((step) => {
      return ["open", "confirmed"].includes(marks.state(step)) && marks.current(step)?.comment;
    });
    const gone = marks.orphans().filter((mark) => mark.comment || mark.state === "correct");
    const lists = [
      this.list("correct", inState("correct").map(this.entry)),
      this.list("changed_list", inState("changed").map(this.entry)),
      this.list("remarks", remarked.map(this.entry)),
      this.list("gone", gone.map((mark) => [make("dt", "", mark.label), make("dd", "", mark.comment)])),
    ].flat();
    this.element.classList.toggle("blank", !counts.marked && !lists.length);
    this.element.querySelector(".tally").textContent = tallyText(counts);
    this.element.querySelector(".findings").replaceChildren(...lists);
  },

  list(word, entries) {
    const list = make("dl");
    for (const entry of entries) list.append(...entry);
    return entries.length ? [make("h3", "", say(word)), list] : [];
  },

  entry(step) {
    const link = make("a", "", step.label);
    link.href = `#${step.element.id}`;
    const shown = marks.state(step) === "changed" ? marks.of(step.name) : [marks.current(step)];
    const comments = shown.filter((mark) => mark.comment).map((mark) => make("dd", "", mark.comment));
    return [make("dt", "", link), ...comments];
  },
};
