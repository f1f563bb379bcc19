// The tree of a run's calls, with the one that is running marked. A call is faint until it is made,
// and shows its value once it has returned.

import {panel} from "../frame/dom.js";
import {TreeView} from "../trees/tree.js";

/** @typedef {import("../trees/tidy.js").Tree} Tree */

export class CallsView {
  #view = new TreeView({smallest: 0.55});
  element = panel("calls", "The calls", this.#view.element);
  /** @type {Tree} */
  #root = {caption: "program", children: []};
  /** @type {{tree: Tree, branch: number}[]} The node of each call, and its branch. */
  #nodes = [];

  /** @param {import("../types.js").Run} run A run that shows only calls. */
  constructor({calls, frames, error}) {
    this.calls = calls;
    // A call that never returned counts as running up to this step. Of a run that was cut off at a
    // limit, nothing later is known.
    this.lastKnownStep =
      error?.status === "limit" ? frames[frames.length - 1].number + 1 : Infinity;
    for (const {call, caller} of calls) {
      const tree = {caption: call, children: []};
      const parent = caller === null ? this.#root : this.#nodes[caller].tree;
      parent.children.push(tree);
      this.#nodes.push({tree, branch: parent.children.length});
    }
  }

  /** @param {number} step The number of a step, which may differ from its position. */
  show(step) {
    if (this.element.hidden) return;
    this.calls.forEach(({call, value, first, last = Infinity}, at) => {
      const caption = value !== undefined && last <= step ? `${call} = ${value}` : call;
      Object.assign(this.#nodes[at].tree, {caption, faint: first > step});
    });
    const running = this.calls.findLastIndex(
      ({first, last = this.lastKnownStep}) => first <= step && step <= last,
    );
    const path = [];
    for (let call = running; call >= 0; call = this.calls[call].caller ?? -1) {
      path.push(this.#nodes[call].branch);
    }
    this.#view.draw({tree: this.#root, path: path.reverse()});
  }
}
