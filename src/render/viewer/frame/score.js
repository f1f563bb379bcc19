// What the quizzes share: the verdict on the last answer, and the count of right ones.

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

  /** The verdict, which is given only once. */
  takeVerdict() {
    const verdict = this.#verdict;
    this.#verdict = null;
    return verdict;
  }

  tally() {
    const [right, all] = [[...this.#answers.values()].filter(Boolean).length, this.#answers.size];
    return all > 0 && html("span", {class: "aside"}, ` ${right} of ${all} at the first try`);
  }
}
