// A text box with line numbers, which can mark the line of an error.

import {fill, html} from "../frame/dom.js";

export class Editor {
  #numbers = html("div", {class: "numbers", "aria-hidden": "true"});
  #faultyLine = 0;

  /**
   * @param {string} label
   * @param {() => void} changed
   */
  constructor(label, changed) {
    const input = () => {
      this.mark(0);
      changed();
    };
    const scroll = () => (this.#numbers.scrollTop = this.box.scrollTop);
    this.box = html("textarea", {
      "aria-label": label,
      wrap: "off",
      spellcheck: "false",
      autocapitalize: "off",
      input,
      scroll,
    });
    this.element = html("div", {class: "editor"}, this.#numbers, this.box);
  }

  get text() {
    return this.box.value;
  }

  set text(text) {
    this.box.value = text;
    this.mark(0);
  }

  /** @param {number} line Counted from 1, or 0 for none. */
  mark(line) {
    const isNew = line > 0 && line !== this.#faultyLine;
    this.#faultyLine = line;
    const number = (/** @type {number} */ n) =>
      html("div", {class: n === line && "faulty"}, n === line ? `✗ ${n}` : String(n));
    fill(
      this.#numbers,
      this.text.split("\n").map((_, index) => number(index + 1)),
    );
    // While the user types, the box stays where they are.
    if (isNew && document.activeElement !== this.box) {
      this.box.scrollTop = (line - 3) * (this.#numbers.firstElementChild?.clientHeight ?? 0);
    }
    this.#numbers.scrollTop = this.box.scrollTop;
  }
}
