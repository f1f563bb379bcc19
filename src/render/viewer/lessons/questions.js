// The questions of a lesson, from the `ask` of its steps.

import {childAt} from "../trees/tidy.js";

/** @typedef {import("../types.js").Frame} Frame */
/** @typedef {import("../trees/tidy.js").Tree} Tree */

/**
 * For each position, the question that is open there. A step's question opens as soon as the tree
 * is as that step finds it. Otherwise the steps before it that only look at nodes, such as the
 * comparisons on the way down, would give the answer away.
 * @param {Frame[]} frames
 * @param {Tree[]} trees The tree at each position.
 */
export function questionsOf(frames, trees) {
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
        caption: nodeAt(trees[target - 1], answer ?? step.path).caption,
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
 * Gives a function from a position to the part of its scene that keeps the drawing from answering
 * the open question. If the answer is a missing child, all missing children are drawn.
 *
 * Notes and colours are a clue if the answer to every question of one kind has them, and questions
 * with the same reason count as one kind. Hiding them at only some would be a clue in itself. Then
 * all notes are hidden, and so are the colours unless every node has one. After the first try they
 * come back, as a help.
 * @param {ReturnType<typeof questionsOf>} questions
 * @param {Tree[]} trees The tree at each position.
 */
export function disguises(questions, trees) {
  const answerAt = (/** @type {number} */ position) =>
    nodeAt(trees[position], questions[position]?.answer ?? []);
  const kindAt = (/** @type {number} */ position) => questions[position]?.reason([]);
  const standsOut = (/** @type {Tree} */ {style}) => style?.note || style?.colour;
  const harmless = new Set(trees.flatMap((_, at) => (standsOut(answerAt(at)) ? [] : [kindAt(at)])));
  return (/** @type {number} */ position, /** @type {boolean} */ wasTried) => {
    const nodes = [trees[position]];
    for (const node of nodes) for (const child of node.children) nodes.push(child);
    const areAllColoured = nodes.every(({caption, style}) => caption === "_" || style?.colour);
    const hidden = {note: undefined, ...(!areAllColoured && {colour: undefined})};
    return {
      showsMissing: answerAt(position).caption === "_",
      styleOverrides: wasTried || harmless.has(kindAt(position)) ? {} : hidden,
    };
  };
}

/** @type {(tree: Tree, path: number[]) => Tree} */
function nodeAt(tree, path) {
  return path.reduce((node, branch) => childAt(node, branch) ?? node, tree);
}
