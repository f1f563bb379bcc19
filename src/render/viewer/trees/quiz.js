// A quiz whose answers are nodes of the tree.

import {html} from "../frame/dom.js";
import {Quiz} from "../frame/quiz.js";

/**
 * @typedef {object} TreeQuestion
 * @property {string} text
 * @property {number[]} answer The path to the right node.
 * @property {string} caption What the right node says, which another node may say too.
 * @property {number} target The position that a right answer leads to.
 * @property {(picked: number[]) => string} reason Why a node is not the answer.
 * @property {string} explanation Why the answer is right. It gives the answer away, so it is a
 *   hint only after a second mistake, or if there is no `reason`.
 */

export class TreeQuiz extends Quiz {
  /**
   * Until a question has been tried, the page hides what would answer it.
   * @param {TreeQuestion} question
   */
  wasTried({target}) {
    return this.isAnswered(target);
  }

  /**
   * Shows a question, and gives the function that takes the node that is picked.
   * @param {number} position
   * @param {TreeQuestion | undefined} question
   * @param {{hasMore?: boolean}} options `hasMore` says that there is a question further on.
   * @returns {import("./tree.js").Scene["pick"]}
   */
  ask(position, question, {hasMore = false} = {}) {
    const onwards = html("button", {click: () => this.go(position + 1)}, "Go on");
    const prompt = question
      ? html("strong", {}, question.text)
      : hasMore
        ? onwards
        : "That was the last question.";
    const keys =
      question &&
      html("span", {class: "aside keys"}, " The arrow keys move in the tree, and Enter picks.");
    const hadFocus = this.element.contains(document.activeElement);
    this.showPrompt(prompt, keys);
    if (hadFocus) onwards.focus();
    if (!question) return undefined;
    const {answer, target, reason, explanation} = question;
    return (picked, caption) => {
      const right = String(picked) === String(answer);
      const hint = this.wasTried(question) || !reason(picked) ? ` A hint: ${explanation}` : "";
      const named = caption === question.caption ? `that ${caption}` : caption;
      const wrong = `It is not ${caption === "_" ? "there" : named}. ${reason(picked)}${hint}`;
      this.note(target, right, right ? explanation : wrong);
      this.go(right ? target : position);
    };
  }
}
