// Lets the nodes of a tree be picked: by a click, or by the arrow keys and Enter.

/** @typedef {import("./tidy.js").Placed} Placed */
/** @typedef {import("./glide.js").Drawn} Drawn */

/**
 * Makes each node a button. The whole tree is one stop for the Tab key.
 * @param {Drawn[]} drawn The nodes that can be picked. The Tab key leads to the first.
 * @param {(node: Placed) => void} pick
 */
export function makePickable(drawn, pick) {
  for (const {node, box} of drawn) {
    box.setAttribute("role", "button");
    box.tabIndex = box === drawn[0].box ? 0 : -1;
    box.addEventListener("click", () => pick(node));
    box.addEventListener("keydown", (event) => {
      const isChosen = ["Enter", " "].includes(event.key);
      if (!isChosen && !event.key.startsWith("Arrow")) return;
      event.preventDefault();
      event.stopPropagation();
      if (isChosen) pick(node);
      else neighbour(drawn, node, event.key)?.box.focus();
    });
  }
}

/**
 * The node that an arrow key leads to: the parent, the first child, or the next on the same level.
 * @type {(drawn: Drawn[], from: Placed, key: string) => Drawn | undefined}
 */
function neighbour(drawn, from, key) {
  const level = (/** @type {number} */ depth) =>
    drawn.filter(({node}) => node.depth === depth).sort((a, b) => a.node.x - b.node.x);
  if (key === "ArrowUp") return drawn.find(({node}) => node === from.parent);
  if (key === "ArrowLeft") return level(from.depth).findLast(({node}) => node.x < from.x);
  if (key === "ArrowRight") return level(from.depth).find(({node}) => node.x > from.x);
  return level(from.depth + 1).find(({node}) => node.parent === from);
}
