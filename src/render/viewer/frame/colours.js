// Syntax colours. The engine says where they are, from its own parsers.

import {html} from "./dom.js";

/**
 * The lines of a text, with a span for each coloured part.
 * @param {string} text
 * @param {import("../types.js").Colour[]} colours
 */
export function colouredLines(text, colours) {
  /** @type {import("./dom.js").Content[][]} */
  const lines = [[]];
  /** @type {(part: string, colour?: string) => void} */
  const add = (part, colour) =>
    part.split("\n").forEach((piece, index) => {
      if (index > 0) lines.push([]);
      lines.at(-1)?.push(colour && piece ? html("span", {class: `is-${colour}`}, piece) : piece);
    });
  let done = 0;
  for (const [start, end, colour] of colours) {
    add(text.slice(done, start));
    add(text.slice(start, end), colour);
    done = end;
  }
  add(text.slice(done));
  return lines;
}
