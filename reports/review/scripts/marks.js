// The checker's marks. Each belongs to a step's name and digest: to one version of that step.
// Marks on other versions, and on steps that are gone, are kept, so that no comment is ever dropped.

const MARKS_KIND = "calcspec-marks";
const MARKS_FORMAT = 1;
// When two marks on one version meet, the later state here wins: a correction is never painted over.
const STATES = ["open", "confirmed", "correct"];

const marks = {
  byStep: new Map(),

  of(name) {
    return this.byStep.get(name) ?? [];
  },

  current(step) {
    return this.of(step.name).find((mark) => mark.digest === step.digest);
  },

  earlier(step) {
    return this.of(step.name).filter((mark) => mark.digest !== step.digest);
  },

  orphans() {
    return [...this.byStep.values()].flat().filter((mark) => !stepsByName.has(mark.step));
  },

  /** One of STATES, or "changed": open, but marked in another version. */
  state(step) {
    const state = this.current(step)?.state ?? "open";
    return state === "open" && this.earlier(step).length ? "changed" : state;
  },

  set(step, change) {
    const blank = { step: step.name, digest: step.digest, label: step.label, state: "open", comment: "" };
    this.put({ ...blank, ...this.current(step), ...change });
  },

  put(mark) {
    const others = this.of(mark.step).filter((other) => other.digest !== mark.digest);
    this.byStep.set(mark.step, mark.state === "open" && !mark.comment ? others : [...others, mark]);
  },

  merge(incoming) {
    for (const { step, digest, label, state, comment } of incoming) {
      const own = this.of(step).find((mark) => mark.digest === digest) ?? { state, comment };
      this.put({
        step,
        digest,
        label,
        state: STATES[Math.max(STATES.indexOf(own.state), STATES.indexOf(state))],
        comment: bothComments(own.comment, comment),
      });
    }
  },

  asFile() {
    return {
      kind: MARKS_KIND,
      format: MARKS_FORMAT,
      title: data.title,
      fingerprint: data.fingerprint,
      marks: [...this.byStep.values()].flat(),
      steps: steps.map((step) => step.name),
    };
  },
};

function bothComments(own, other) {
  const holds = (whole, part) => !part || `\n${whole}\n`.includes(`\n${part}\n`);
  if (holds(own, other)) return own;
  return holds(other, own) ? other : `${own}\n${other}`;
}

/** Gives `file` if the text holds marks for some revision of this calculation, and otherwise `fault`. */
function readMarks(text) {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    return { fault: "not_marks" };
  }
  if (file?.kind !== MARKS_KIND) return { fault: "not_marks" };
  if (file.format > MARKS_FORMAT) return { fault: "newer_marks" };
  if (!isWellFormed(file)) return { fault: "not_marks" };
  return isRelated(file) ? { file } : { fault: "foreign_marks", title: file.title.slice(0, 200) };
}

function isWellFormed(file) {
  const isText = (value) => typeof value === "string";
  const isMark = (mark) =>
    STATES.includes(mark?.state) && [mark.step, mark.digest, mark.label, mark.comment].every(isText);
  return (
    file.format === MARKS_FORMAT &&
    isText(file.title) &&
    Array.isArray(file.steps) &&
    Array.isArray(file.marks) &&
    file.marks.every(isMark)
  );
}

// Titles differ between languages and fingerprints between revisions, but most steps keep their names.
function isRelated(file) {
  const shared = file.steps.filter((name) => stepsByName.has(name)).length;
  return file.title === data.title || shared > Math.min(file.steps.length, steps.length) / 2;
}
