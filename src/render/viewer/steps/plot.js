// The size of the program at each position, drawn along the slider.

import {html, svg} from "../frame/dom.js";

export class SizePlot {
  #here = svg("line", {y2: 1});
  #caption = html("span", {class: "aside"});

  /**
   * @param {import("../types.js").RecordedNode[]} nodes
   * @param {import("../types.js").Frame[]} frames
   * @param {number} last The slider's last position.
   */
  constructor(nodes, frames, last) {
    /** @type {number[]} */
    const counts = []; // the number of nodes in the tree under each node
    for (const [, children] of nodes)
      counts.push(children.reduce((sum, at) => sum + counts[at], 1));
    this.unit = frames[0].tree === null ? "character" : "node";
    this.sizes = frames.map(({tree, program, size}) =>
      tree === null ? program.length : (size ?? counts[tree]),
    );
    // The scale is set from the first call on, since the declarations before it would dwarf the
    // rest.
    const firstCall = frames.findIndex(({step}) => step?.kind === "call");
    const top = this.sizes.slice(Math.max(0, firstCall)).reduce((a, b) => Math.max(a, b), 1);
    const points = this.sizes.map((size, at) => `L${at} ${Math.max(0, 1 - size / top).toFixed(3)}`);
    const area = svg("path", {d: `M0 1${points.join("")}V1z`});
    const box = {viewBox: `0 0 ${last} 1`, preserveAspectRatio: "none", "aria-hidden": "true"};
    this.element = html("div", {class: "plot"}, svg("svg", box, area, this.#here), this.#caption);
  }

  /** @param {number} position */
  show(position) {
    const size = this.sizes[Math.min(position, this.sizes.length - 1)];
    for (const end of ["x1", "x2"]) this.#here.setAttribute(end, String(position));
    this.#caption.textContent = `size: ${size} ${this.unit}${size === 1 ? "" : "s"}`;
  }
}
