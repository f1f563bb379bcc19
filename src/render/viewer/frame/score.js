// What the quizzes share: the verdict on the last answer, and the count of right answers.

import {html} from "./dom.js";

export class Score {
  /** @type {Map<number, boolean>} For each question, whether the first answer was right. */
  #answers = new Map();
  /** @type {Node | null} */
  #verdict = null;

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
  has(question) {
    return this.#answers.has(question);
  }

  /** Gives the verdict on the last answer and forgets it, so that the next redraw clears it. */
  takeVerdict() {
    const verdict = this.#verdict;
    this.#verdict = null;
    return verdict;
  }

  tally() {
    const all = this.#answers.size;
    const right = [...this.#answers.values()].filter(Boolean).length;
    return all > 0 && html("span", {class: "aside"}, ` ${right} of ${all} at the first try`);
  }
}
