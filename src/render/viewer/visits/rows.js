// Shows a walk's queues and stacks as rows of cells, and says which nodes wait in one or are done.

import {cellsRow} from "../frame/cells.js";
import {fill, html} from "../frame/dom.js";

/** @typedef {import("../types.js").Row} Row */

export class RowsView {
  element = html("div", {class: "queues"});
  /** @type {Map<string, number>} For each path, the number of the first visit there. */
  #firstVisits = new Map();

  /**
   * @param {import("../types.js").Visit[]} visits
   * @param {(visit: number) => number[]} pathAt Visits count from 1.
   */
  constructor(visits, pathAt) {
    this.visits = visits;
    this.names = new Set(visits.flatMap(({rows = []}) => rows.map(({name}) => name)));
    this.element.hidden = this.names.size === 0;
    for (let number = visits.length; number > 0 && this.names.size > 0; number--) {
      this.#firstVisits.set(String(pathAt(number)), number);
    }
  }

  /**
   * Draws the rows, and gives a function from a node's path to its class: waiting, done or unseen.
   * @param {number} number The visit, counted from 1.
   * @param {boolean} isAsked Whether the quiz asks for the next move. The rows are then shown as
   *   the visit found them, since afterwards they have the answer.
   * @returns {(path: number[]) => string}
   */
  show(number, isAsked) {
    const [before = [], after = []] = [number - 2, number - 1].map((at) => this.visits[at]?.rows);
    const rows = isAsked ? before : after;
    const pathsIn = (/** @type {Row[]} */ all) =>
      new Set(all.flatMap(({cells}) => cells.map(([path]) => String(path))));
    const [old, waiting] = [pathsIn(before), pathsIn(rows)];
    const row = (/** @type {string} */ name) => {
      const {cells = [], rest = null} = rows.find((each) => each.name === name) ?? {};
      const shown = cells.map(([path, text]) => ({text, isNew: !old.has(String(path))}));
      return cellsRow(name, shown, isAsked && number === 1 ? "" : rest);
    };
    const when = isAsked ? "Before this visit" : "After this visit";
    const legend = html(
      "p",
      {class: "aside"},
      `${when}. A dashed node waits, and a filled one is done.`,
    );
    fill(this.element, [...this.names].map(row), legend);
    return (path) => {
      if (this.names.size === 0) return "";
      if (waiting.has(String(path))) return "waiting";
      return (this.#firstVisits.get(String(path)) ?? number) < number ? "done" : "unseen";
    };
  }
}
