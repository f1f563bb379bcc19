// The questions of a lesson, from the `ask` of its steps.

import {childAt} from "../trees/tidy.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../trees/tidy.js").Tree} Tree */

/**
 * For each position, the question that is open there. A step's question opens as soon as the tree
 * is as that step finds it. Otherwise the steps before it that only look at nodes, such as the
 * comparisons on the way down, would give the answer away.
 * @param {Frame[]} frames
 */
export function questionsOf(frames) {
  // If no step has a question of its own, every step gets this one.
  const usual = frames.some(({ask}) => ask) ? "" : "Where does the next step happen?";
  /** @type {(import("../trees/quiz.js").TreeQuestion | undefined)[]} */
  const questions = frames.map(() => undefined);
  for (let target = frames.length - 1; target > 0; target--) {
    const {ask = usual, answer, step, program} = frames[target];
    if (ask && step) {
      const [text, ...reason] = ask.split("\n");
      const explanation = (step.explanation || step.rule).replace(/\.?$/, ".");
      questions[target - 1] = {
        text,
        answer: answer ?? step.path,
        target,
        reason: () => reason.join(" "),
        explanation,
      };
    } else if (program === frames[target - 1].program) {
      questions[target - 1] = questions[target];
    }
  }
  return questions;
}

/**
 * The part of a scene that keeps the drawing from answering a question. If the answer has a note or
 * a colour, all notes are hidden, and so are the colours unless every node has one. If the answer
 * is a missing child, all missing children are drawn.
 * @param {Tree} tree
 * @param {number[]} path The path to the answer.
 * @param {boolean} wasTried After the first try, the notes and colours come back as a help.
 */
export function withoutClues(tree, path, wasTried) {
  const answer = path.reduce((node, branch) => childAt(node, branch) ?? node, tree);
  const nodes = [tree];
  for (const node of nodes) for (const child of node.children) nodes.push(child);
  const areAllColoured = nodes.every(({caption, style}) => caption === "_" || style?.colour);
  const standsOut = !wasTried && (answer.style?.note || answer.style?.colour);
  const styleOverrides = {note: undefined, ...(!areAllColoured && {colour: undefined})};
  return {showsMissing: answer.caption === "_", styleOverrides: standsOut ? styleOverrides : {}};
}
