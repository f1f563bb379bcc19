// The search for a redex: the program's tree before a step, with arrows for the moves that the walk
// made from the last step to this one.

import {fill, html, panel} from "../frame/dom.js";
import {pathAfter, treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";

export class SearchView {
  #tree = new TreeView({smallest: 0.55});
  #note = html("p", {class: "aside"});
  element = panel("search", "The redex search", this.#tree.element, this.#note);

  /**
   * @param {import("../types.js").RecordedNode[]} nodes
   * @param {import("../types.js").Frame[]} frames
   * @param {boolean} hasMoves Whether the walk's moves were recorded.
   */
  constructor(nodes, frames, hasMoves) {
    this.frames = frames;
    this.trees = treesOf(nodes);
    this.hasMoves = hasMoves;
  }

  /** @param {number} position */
  show(position) {
    if (this.element.hidden) return;
    const step = this.frames[position]?.step;
    const {tree, size} = this.frames[Math.max(0, position - 1)];
    this.#tree.element.hidden = size !== undefined;
    if (size !== undefined)
      return fill(this.#note, `With ${size} nodes, this tree is too large to draw.`);
    /** @type {number[]} Where the earlier moves led. It changes in place, as they may be many. */
    let start = [];
    for (const move of this.frames.slice(0, position).flatMap((frame) => frame.step?.moves ?? [])) {
      if (typeof move !== "number") start = pathAfter(start, move);
      else if (move > 0) start.push(move);
      else start.pop();
    }
    const [path, moves] = [step?.path ?? start, step?.moves ?? []];
    if (tree !== null) this.#tree.draw({tree: this.trees[tree], path, moves, start});
    const from = position === 1 ? "the root" : "the last step";
    const counted = moves.length === 1 ? "move" : `${moves.length} moves`;
    const way = moves.length
      ? `The arrows are the walk's ${counted} from ${from} to the redex, which is ringed.`
      : `The walk did not move from ${from}.`;
    fill(this.#note, step && (this.hasMoves ? way : "The redex is ringed."));
  }
}
