// Asks for the next redex, and says why an answer is wrong.

import {html} from "../frame/dom.js";
import {Quiz} from "../frame/quiz.js";

/** @typedef {import("../types.js").Span} Span */

const USUAL_PROMPT =
  "Click the part that is reduced next: its operator, its keyword, or the name that it calls.";

export class RedexQuiz extends Quiz {
  /**
   * @param {import("../types.js").RecordedNode[]} nodes
   * @param {import("../types.js").Frame[]} frames
   * @param {(position: number) => void} go
   */
  constructor(nodes, frames, go) {
    super(go);
    this.nodes = nodes;
    this.frames = frames;
  }

  /**
   * Shows the prompt for a position, and gives the parts of the program that can be picked.
   * @param {number} position
   * @returns {import("./program.js").Question | undefined}
   */
  ask(position) {
    if (!this.on) return undefined;
    const [tree, next] = [this.frames[position]?.tree ?? null, this.frames[position + 1]?.step];
    const redex = tree === null ? null : next?.redex;
    const [asked, ...reason] = this.frames[position + 1]?.ask?.split("\n") ?? [];
    const prompt = redex
      ? (asked ?? USUAL_PROMPT)
      : next
        ? "The next step has no redex to click. Go on with the right arrow."
        : "There is no next step.";
    this.showPrompt(html("strong", {}, prompt));
    if (tree === null || !next || !redex) return undefined;
    const pick = (/** @type {Span} */ part) => {
      const right = String(part) === String(redex);
      const hint = this.isAnswered(position) ? ` A hint: ${next.explanation || next.rule}.` : "";
      this.note(position, right, right ? "" : (reason.join(" ") || misplaced(part, redex)) + hint);
      this.go(right ? position + 1 : position);
    };
    return {parts: this.#parts(tree, redex), pick};
  }

  /**
   * The spans of the redex and of each node that has children. So a click on a name or a number
   * picks the node that it is part of.
   * @param {number} tree
   * @param {Span} redex
   */
  #parts(tree, redex) {
    /** @type {Span[]} */
    const parts = [];
    const pending = [[tree, 0]];
    for (const [node, start] of pending) {
      const [, children, , offsets = [], length = 0] = this.nodes[node];
      const isRedex = start === redex[0] && start + length === redex[1];
      if (children.length > 0 || isRedex) parts.push([start, start + length]);
      children.forEach((child, at) => pending.push([child, start + offsets[at]]));
    }
    return parts;
  }
}

/**
 * Why a part is not the redex, going by where the two lie.
 * @type {(part: Span, redex: Span) => string}
 */
function misplaced([start, end], [from, to]) {
  if (start <= from && to <= end) return "That has to wait: a part inside it is reduced first.";
  if (from <= start && end <= to) {
    return (
      "That takes no step of its own now. " +
      "It is inside the part that does, so look further out."
    );
  }
  return end <= from
    ? "Nothing is to be done there now: it is a value, or it waits for something after it."
    : "Its turn has not come: something before it is reduced first.";
}
