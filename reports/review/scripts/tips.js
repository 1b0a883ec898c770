// A symbol's meaning and value, under the pointer or the keyboard's focus.

const tip = {
  element: desk.querySelector(".tip"),
  owner: null,
  lit: [],

  start() {
    const symbolAt = (event) => event.target.closest("[data-symbol]");
    sheet.addEventListener("pointerover", (event) => symbolAt(event) && this.show(symbolAt(event)));
    sheet.addEventListener("pointerout", (event) => symbolAt(event) === this.owner && this.hide());
    sheet.addEventListener("focusin", (event) => this.show(symbolAt(event)));
    sheet.addEventListener("focusout", () => this.hide());
    addEventListener("scroll", () => this.owner && this.place(), { capture: true, passive: true });
  },

  show(owner) {
    this.hide();
    if (!owner) return;
    const { name, meaning, value, step } = symbols.get(owner.dataset.symbol);
    const state = step && marks.state(step);
    const origin = step ? step.label + (state === "open" ? "" : ` · ${say(state)}`) : "";
    this.element.replaceChildren(make("span", "", meaning || name), make("strong", "", value), make("small", "", origin));
    this.element.hidden = false;
    this.owner = owner;
    owner.setAttribute("aria-describedby", this.element.id);
    const nearby = owner.closest(".step")?.querySelectorAll("[data-symbol]") ?? [];
    this.lit = [...nearby].filter((other) => other.dataset.symbol === name);
    for (const other of this.lit) other.classList.add("same");
    this.place();
  },

  /** Above the symbol where there is room, since the line below holds the numbers being checked. */
  place() {
    const gap = 8;
    const box = this.owner.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.element;
    const above = box.top - gap - height;
    const rightmost = document.documentElement.clientWidth - width - gap;
    this.element.style.top = `${above > viewEdges().top ? above : box.bottom + gap}px`;
    this.element.style.left = `${Math.max(gap, Math.min(box.left - gap, rightmost))}px`;
  },

  hide() {
    for (const other of this.lit) other.classList.remove("same");
    this.owner?.removeAttribute("aria-describedby");
    this.owner = null;
    this.element.hidden = true;
  },
};
