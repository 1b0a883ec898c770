// The keyboard.

const KEYS = new Map(
  Object.entries({
    j: "next",
    k: "previous",
    n: "nextOpen",
    x: "nextFinding",
    y: "confirm",
    r: "correct",
    c: "comment",
    u: "clear",
    f: "chain",
    g: "chooseResult",
    b: "back",
    s: "save",
    l: "load",
    "?": "help",
    escape: "escape",
  }),
);
// Holding Y must not confirm steps faster than anyone can read them.
const REPEATABLE = ["next", "previous"];

function onKey(event) {
  // While an input method composes Japanese, Enter and Esc are its own. Safari tells so only by the code 229.
  if (event.isComposing || event.keyCode === 229 || help.open) return;
  if (event.target.matches("textarea")) return onCommentKey(event);
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Enter" && event.target.matches("[data-symbol]")) return trail.follow(event);

  const action = KEYS.get(event.key.toLowerCase());
  if (!action) return;
  event.preventDefault();
  if (event.repeat && !REPEATABLE.includes(action)) return;
  if (action in pageActions) return pageActions[action]();
  const step = cursor.visible();
  if (step) stepActions[action](step);
}

function onCommentKey(event) {
  if (event.key !== "Escape" && !(event.key === "Enter" && (event.ctrlKey || event.metaKey))) return;
  event.preventDefault();
  const step = stepAround(event.target);
  cursor.goTo(step);
  showMark(step);
}
