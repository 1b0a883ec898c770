// Keeps the marks in the browser between visits, and warns before leaving marks that no file holds.

const storage = {
  key: `${MARKS_KIND}:${data.fingerprint}`,
  // Names the key last used at this address, so that marks follow a report that is rewritten in place.
  addressKey: `${MARKS_KIND}-at:${location.pathname}`,
  unsaved: false,
  refused: false,

  start() {
    this.adopt(this.read(this.key) ?? this.read(this.read(this.addressKey)));
    if (marks.byStep.size) this.write();
    addEventListener("storage", (event) => {
      if (event.key !== this.key || event.newValue === null) return;
      this.adopt(event.newValue);
      showMarks(steps);
    });
    addEventListener("beforeunload", (event) => {
      if (this.unsaved) event.preventDefault();
    });
  },

  /** `unsaved` says whether the marks now differ from the last file. */
  keep({ unsaved }) {
    this.setUnsaved(unsaved);
    this.write();
  },

  adopt(text) {
    const { file } = readMarks(text);
    if (!file) return;
    marks.byStep.clear();
    marks.merge(file.marks);
    this.setUnsaved(file.unsaved === true);
  },

  setUnsaved(unsaved) {
    this.unsaved = unsaved;
    desk.querySelector(".unsaved").hidden = !unsaved;
  },

  read(key) {
    try {
      return key && localStorage.getItem(key);
    } catch {
      return null;
    }
  },

  write() {
    try {
      localStorage.setItem(this.key, JSON.stringify({ ...marks.asFile(), unsaved: this.unsaved }));
      localStorage.setItem(this.addressKey, this.key);
    } catch {
      if (!this.refused) message.show(say("no_storage"), { fault: true });
      this.refused = true;
    }
  },
};
