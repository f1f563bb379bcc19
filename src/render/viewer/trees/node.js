// Measures and draws one node of a tree, in the style that a walk may have given it.

import {html, svg} from "../frame/dom.js";
import {HALF_HEIGHT, isMissing} from "./tidy.js";

/** @typedef {import("./tidy.js").Placed} Placed */

export const FONT = "20px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
/** The size of a note's letters, as a share of a caption's. `tree.css` has the same figure. */
const NOTE_SIZE = 0.75;

const ruler = html("canvas").getContext("2d");
/** @type {Map<string, number>} */
const textWidths = new Map();

/** @param {string} text */
function textWidth(text) {
  if (!textWidths.has(text) && ruler) {
    ruler.font = FONT;
    textWidths.set(text, ruler.measureText(text).width);
  }
  return textWidths.get(text) ?? 12 * text.length;
}

/** @param {string} text */
function cellWidth(text) {
  return Math.max(2 * HALF_HEIGHT, textWidth(text) + 14);
}

/**
 * A node's width, and the room that it needs on its right.
 * @param {Placed} node
 */
export function measure(node) {
  const {cells = [node.caption], note} = node.tree.style ?? {};
  const width = isMissing(node) ? 24 : cells.reduce((sum, cell) => sum + cellWidth(cell), 0);
  // A leaf has its note under it, where that takes no room from its neighbour.
  const noteWidth = NOTE_SIZE * textWidth(note ?? "") - (node.tree.children.length ? 0 : width);
  return {width, margin: Math.max(node.tree.style?.cells ? 12 : 0, noteWidth)};
}

/**
 * @param {Placed} node
 * @param {string[]} classes
 * @param {import("../types.js").Style} style The node's style, without what a quiz hides.
 */
export function nodeBox(node, classes, {cells, colour, note, edge}) {
  // Red is square and black is dark, so that the two differ in more than their colour.
  const isSquare = cells || colour === "red";
  /** @type {(grown: number, name: string) => Element} */
  const outline = (grown, name) => {
    const [x, y] = [node.width / 2 + grown, HALF_HEIGHT + grown];
    return svg("rect", {
      class: name,
      x: -x,
      y: -y,
      width: 2 * x,
      height: 2 * y,
      rx: isSquare ? 3 + grown : y,
    });
  };
  let left = -node.width / 2;
  const captions = (cells ?? []).flatMap((cell, index) => {
    const start = left;
    const end = start + cellWidth(cell);
    left = end;
    const divider =
      index > 0 && svg("path", {class: "branch", d: `M${start} ${-HALF_HEIGHT}V${HALF_HEIGHT}`});
    return [divider, svg("text", {x: (start + end) / 2, y: 7}, cell)];
  });
  const above = node.parent ?? node;
  const edgePlace = {x: 0.47 * (above.x - node.x), y: 0.47 * (above.y - node.y) + 5};
  const under = {
    x: -Math.min(node.width, NOTE_SIZE * textWidth(note ?? "")) / 2,
    y: HALF_HEIGHT + 18,
  };
  const notePlace = node.tree.children.length ? {x: node.width / 2 + 1, y: -11} : under;
  return svg(
    "g",
    {
      class: ["node", ...classes, colour ? `coloured ${colour}` : ""].join(" "),
      style: colour ? `--colour: ${colour}` : false,
      transform: `translate(${node.x} ${node.y})`,
      "aria-label": [cells?.join(" ") ?? node.caption, colour, note].filter(Boolean).join(", "),
    },
    (classes.includes("walker") || classes.includes("made")) && outline(6, "ring"),
    outline(0, "box"),
    cells ? captions : svg("text", {y: 7}, node.caption),
    note ? svg("text", {class: "note", ...notePlace}, note) : null,
    edge ? svg("text", {class: "edge", ...edgePlace}, edge) : null,
  );
}
