// The programs at the calls, one under the other, as a textbook draws the shape of a process.

import {fill, html, panel, reveal} from "../frame/dom.js";
import {ProgramView} from "./program.js";

/** Only about this many rows are drawn on each side of the current one. */
const NEARBY_ROWS = 30;

export class ProcessView {
  #list = html("div", {class: "stages", tabindex: 0});
  element = panel("program process", "The process", this.#list);
  /** @type {Map<number, HTMLElement>} The rows that are drawn, by position, kept for reuse. */
  #rows = new Map();

  /**
   * @param {import("../types.js").Frame[]} frames
   * @param {import("../types.js").Runs} recording
   * @param {(detail: number) => void} open
   */
  constructor(frames, recording, open) {
    this.frames = frames;
    this.newProgram = () => new ProgramView(recording, open);
  }

  /** @param {number} position */
  show(position) {
    const first = Math.max(0, position - NEARBY_ROWS);
    const [earlier, scrolled] = [this.#rows, this.#list.scrollTop];
    /** @type {(() => void)[]} A program can be fitted to its row only once that is on the page. */
    const unfitted = [];
    this.#rows = new Map();
    this.frames.slice(first, position + NEARBY_ROWS).forEach((frame, offset) => {
      let row = earlier.get(first + offset);
      if (!row) {
        const program = this.newProgram();
        row = html("div", {}, html("span", {class: "aside"}, `${frame.number}.`), program.element);
        unfitted.push(() => program.show({frame}));
      }
      row.ariaCurrent = String(first + offset === position);
      this.#rows.set(first + offset, row);
    });
    fill(this.#list, [...this.#rows.values()]);
    for (const fit of unfitted) fit();
    this.#list.scrollTop = scrolled;
    reveal(this.#list, this.#rows.get(position));
  }
}
