// What the page holds, and small helpers. Text enters the page only as text nodes, never as HTML.

const data = JSON.parse(document.getElementById("review_data").textContent);
const desk = document.querySelector(".desk");
const sheet = document.querySelector("main");

const steps = Array.from(sheet.querySelectorAll(".step"), (element) => ({
  element,
  name: element.dataset.step,
  digest: element.dataset.digest,
  label: element.querySelector("h5").textContent.trim(),
}));
const stepsByName = new Map(steps.map((step) => [step.name, step]));
const symbols = new Map(
  data.symbols.map(([name, meaning, value, step, anchor, operands]) => [
    name,
    { name, meaning, value, operands, step: stepsByName.get(step), place: document.getElementById(anchor) },
  ]),
);

function stepAround(element) {
  return stepsByName.get(element.closest(".step")?.dataset.step);
}

function say(word, values = {}) {
  return data.words[word].replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);
}

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

const message = {
  element: desk.querySelector(".message"),

  /** A fault stays until it is dismissed; news goes by itself. */
  show(text, { fault = false } = {}) {
    clearTimeout(this.timer);
    this.element.hidden = false;
    this.element.classList.toggle("fault", fault);
    this.element.firstElementChild.textContent = text;
    if (!fault) this.timer = setTimeout(() => this.hide(), 10000);
  },

  hide() {
    this.element.hidden = true;
  },
};
