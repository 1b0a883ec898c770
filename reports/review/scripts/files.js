// Saves the marks as a file, and adds those of a file to the page.

const LARGEST_MARKS_FILE = 20e6;

const files = {
  picker: desk.querySelector("input[type=file]"),

  start() {
    this.picker.addEventListener("change", () => {
      const [file] = this.picker.files;
      this.picker.value = ""; // or choosing the same file again would do nothing
      if (file) this.load(file);
    });
    const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
    addEventListener("dragover", (event) => carriesFiles(event) && event.preventDefault());
    addEventListener("drop", async (event) => {
      if (!carriesFiles(event)) return;
      event.preventDefault();
      for (const file of [...event.dataTransfer.files]) await this.load(file);
    });
  },

  save() {
    const text = JSON.stringify(marks.asFile(), null, 1) + "\n";
    const link = make("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
    link.download = `${pageName()}.marks.json`;
    link.click();
    storage.keep({ unsaved: false });
    message.show(say("saved", { file: link.download }));
  },

  async load(chosen) {
    const text = chosen.size > LARGEST_MARKS_FILE ? "" : await chosen.text().catch(() => "");
    const { file, fault, title } = readMarks(text);
    if (fault) {
      message.show(say(fault, { file: chosen.name, title }), { fault: true });
      return;
    }
    marks.merge(file.marks);
    storage.keep({ unsaved: storage.unsaved || !holdsAllMarks(file) });
    showMarks(steps);
    message.show(say("loaded", { file: chosen.name, tally: tallyText(tally(steps)) }));
  },
};

function holdsAllMarks(file) {
  const identity = (mark) => JSON.stringify([mark.step, mark.digest, mark.state, mark.comment]);
  const held = new Set(file.marks.map(identity));
  return marks.asFile().marks.every((mark) => held.has(identity(mark)));
}

function pageName() {
  const name = location.pathname.split("/").pop().replace(/\.html?$/i, "") || "calc";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
