// An array, a queue or a stack, as a row of cells.

import {html} from "./dom.js";

/** A row of more cells than this has smaller letters. */
const FEW_CELLS = 16;

/**
 * @param {string} name
 * @param {{text: string, isNew: boolean}[]} cells
 * @param {string | null} rest A note that stands for the cells that are left out.
 */
export function cellsRow(name, cells, rest = null) {
  const items = cells.map(({text, isNew}) => html("li", {}, isNew ? html("ins", {}, text) : text));
  return html(
    "div",
    {class: cells.length > FEW_CELLS ? "cells many" : "cells"},
    name && html("code", {}, name),
    html("ol", {"aria-label": name || "Row"}, items),
    html("span", {class: "aside"}, rest ?? (cells.length === 0 && "empty")),
  );
}
