// What the quizzes share: a box with the verdict on the last answer, the question, and the count of
// right answers. Each kind of quiz extends it with an `ask` method.

import {fill, html} from "./dom.js";

/** @typedef {import("./dom.js").Content} Content */

export class Quiz {
  element = html("div", {class: "quiz", hidden: true, "aria-live": "polite"});
  /** @type {Map<number, boolean>} For each question, whether the first answer was right. */
  #answers = new Map();
  /** @type {Node | null} */
  #verdict = null;

  /** @param {(position: number) => void} go Moves the player. */
  constructor(go) {
    this.go = go;
  }

  get on() {
    return !this.element.hidden;
  }

  /**
   * @param {number} question
   * @param {boolean} right
   * @param {string} why
   */
  note(question, right, why) {
    if (!this.#answers.has(question)) this.#answers.set(question, right);
    this.#verdict = html(
      "p",
      {class: right ? "right" : "wrong"},
      html("strong", {}, right ? "✓ Right. " : "✗ Not quite. "),
      why,
    );
  }

  /** @param {number} question */
  isAnswered(question) {
    return this.#answers.has(question);
  }

  /**
   * Fills the box. A verdict is shown only once, so the next redraw clears it.
   * @param {Content | Content[]} prompt
   * @param {Content} help It comes after the count.
   */
  showPrompt(prompt, help = null) {
    const all = this.#answers.size;
    const right = [...this.#answers.values()].filter(Boolean).length;
    const tally = all > 0 && html("span", {class: "aside"}, ` ${right} of ${all} at the first try`);
    fill(this.element, this.#verdict, html("p", {}, prompt, tally, help));
    this.#verdict = null;
  }
}
