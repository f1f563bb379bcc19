// The steps of a stepper with no printer: one tree, whose nodes glide to their new places.

import {html, panel} from "../frame/dom.js";
import {ScriptView} from "../frame/script.js";
import {Glider} from "../trees/glide.js";
import {treesOf} from "../trees/tidy.js";
import {TreeView} from "../trees/tree.js";

export class DrawnView {
  #view = new TreeView(new Glider());
  #legend = html("span", {class: "aside"}, "◯ looked at, ◌ changed");
  element = panel("drawn", html("span", {}, "The tree", this.#legend), this.#view.element);

  /**
   * @param {import("../types.js").RecordedNode[]} nodes
   * @param {import("../types.js").Frame[]} frames
   * @param {import("../types.js").ScriptFile[]} files
   */
  constructor(nodes, frames, files) {
    const trees = treesOf(nodes);
    this.frames = frames;
    this.script = new ScriptView(files);
    this.scenes = frames.map(({tree, step}) => {
      const changed = (step?.result ?? []).map((stretch) => pathTo(nodes, tree ?? 0, stretch));
      const marked = new Set(changed.map(String));
      return {
        tree: trees[tree ?? 0],
        path: changed[0] ?? step?.path ?? [],
        isRinged: Boolean(step) && changed.length === 0,
        kindOf: (/** @type {number[]} */ path) => (marked.has(String(path)) ? "made" : ""),
      };
    });
    this.#view.makeRoomFor(this.scenes);
  }

  /** @param {number} position */
  show(position) {
    this.#view.draw(this.scenes[Math.min(position, this.scenes.length - 1)]);
    // The last line emitted the step. If that is in a helper's file, its caller says more.
    const lines = this.frames[position]?.step?.lines ?? [];
    const last = lines.at(-1);
    this.script.show(lines, (last?.[0] && lines.findLast(([file]) => file !== last[0])) || last);
  }
}

/**
 * The path to the node that has this text.
 * @param {import("../types.js").RecordedNode[]} nodes
 * @param {number} node
 * @param {import("../types.js").Stretch} stretch
 */
function pathTo(nodes, node, [start]) {
  const path = [];
  while (start > 0) {
    const [, children, , offsets = []] = nodes[node];
    const at = offsets.findLastIndex((offset) => offset <= start);
    if (at < 0) break;
    [node, start] = [children[at], start - offsets[at]];
    path.push(at + 1);
  }
  return path;
}
