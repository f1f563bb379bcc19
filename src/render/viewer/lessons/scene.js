// What a stepper can show beside its program: pseudocode, and rows of cells.

import {cellsRow} from "../frame/cells.js";
import {fill, fixedHeightBox, html, panel, reveal} from "../frame/dom.js";

/** @typedef {import("../types.js").Frame} Frame */

/** The pseudocode of `emit code:`, with the line of the current step marked. */
export class PseudocodeView {
  #box = html("div", {class: "listing", tabindex: 0});
  element = panel("pseudocode", "Pseudocode", this.#box);

  /**
   * @param {Frame[]} frames
   * @param {import("../types.js").Runs["details"]} details
   */
  constructor(frames, details) {
    this.frames = frames;
    this.details = details;
  }

  /** @param {number} position */
  show(position) {
    const {code, line = 0} = this.frames[Math.min(position, this.frames.length - 1)];
    const lines = code === undefined ? [] : String(this.details[code]).trimEnd().split("\n");
    const rows = lines.map((text, index) => {
      const style = `--indent: ${text.search(/\S|$/)}ch`;
      const name = index + 1 === line ? "line ran acted" : "line";
      return html("div", {class: name, style, "data-number": index + 1}, text);
    });
    // The letters shrink so that the longest line fits.
    const columns = lines.reduce((most, line) => Math.max(most, line.length), 0);
    this.#box.style.setProperty("--columns", String(columns));
    const scrolled = this.#box.scrollTop;
    fill(this.#box, rows);
    this.#box.scrollTop = scrolled;
    reveal(this.#box, rows[line - 1]);
  }
}

/** The arrays of `emit row:`, as rows of cells. */
export class FrameRowsView {
  #box = html("div");

  /** @param {Frame[]} frames */
  constructor(frames) {
    this.frames = frames;
    // The box keeps room for the frame with the most rows, and among those the longest text.
    const size = (/** @type {Frame} */ {rows = []}) =>
      rows.reduce((sum, [, cells]) => sum + 1000 + cells.join("  ").length, 0);
    const largest = frames.reduce((a, b) => (size(b) > size(a) ? b : a));
    this.element = fixedHeightBox("queues", this.#box, rowsOf(largest, largest));
    this.element.hidden = !largest.rows;
  }

  /** @param {number} position */
  show(position) {
    const at = Math.min(position, this.frames.length - 1);
    fill(this.#box, rowsOf(this.frames[at], this.frames[Math.max(0, at - 1)]));
  }
}

/**
 * The rows of a frame. A cell is marked if it differs from the frame before.
 * @type {(frame: Frame, before: Frame) => HTMLElement[]}
 */
function rowsOf({rows = []}, before) {
  return rows.map(([name, cells]) => {
    const old = before.rows?.find(([each]) => each === name)?.[1] ?? [];
    // A row that has grown or shrunk may have shifted, so there only a new text is marked.
    const isNew = (/** @type {string} */ text, /** @type {number} */ at) =>
      old.length === cells.length ? old[at] !== text : !old.includes(text);
    return cellsRow(
      name,
      cells.map((text, at) => ({text, isNew: isNew(text, at)})),
    );
  });
}
