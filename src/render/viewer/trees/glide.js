// Animates the change from one tree to the next. Each node is matched with the one that it most
// likely was, and glides from there. Nodes and branches with no match fade in or out.

import {stepTime} from "../frame/player.js";
import {pathOf} from "./tidy.js";

/** @typedef {import("./tidy.js").Placed} Placed */
/** @typedef {{node: Placed, box: SVGElement, branch: SVGElement | null}} Drawn */
/** @typedef {{x: number, y: number}} Spot */

const GLIDE_MS = 650;

export class Glider {
  /** @type {Drawn[]} */
  #drawn = [];
  /** @type {Map<Placed, Spot>} Where each node is at this moment. */
  #spots = new Map();
  #request = 0;

  /**
   * @param {SVGElement} picture
   * @param {Drawn[]} drawn Its nodes, in their new places.
   */
  follow(picture, drawn) {
    cancelAnimationFrame(this.#request);
    const [earlier, from] = [this.#drawn, this.#spots];
    // `was` leads from a node to its match in the earlier tree, and `became` leads back.
    const was = origins(
      earlier.map(({node}) => node),
      drawn.map(({node}) => node),
    );
    const became = new Map([...was].map(([now, old]) => [old, now]));
    const goal = (/** @type {Placed} */ node) => ({x: node.x, y: node.y});
    const spots = new Map(drawn.map(({node}) => [node, goal(node)]));
    [this.#drawn, this.#spots] = [drawn, spots];
    if (earlier.length === 0 || matchMedia("(prefers-reduced-motion: reduce)").matches) return;

    /** @type {(a?: Placed, b?: Placed) => boolean} */
    const areJoined = (a, b) => Boolean(a && b && (a.parent === b || b.parent === a));
    /**
     * The boxes and branches of one tree that the other lacks.
     * @type {(all: Drawn[], other: Map<Placed, Placed>) => SVGElement[]}
     */
    const unmatched = (all, other) =>
      all.flatMap(({node, box, branch}) => [
        ...(branch && !areJoined(other.get(node), other.get(node.parent ?? node)) ? [branch] : []),
        ...(other.has(node) ? [] : [box]),
      ]);
    const [coming, going] = [unmatched(drawn, was), unmatched(earlier, became)];
    for (const element of going) element.classList.replace("node", "gone");
    picture.prepend(...going);

    // Draws the moment at which this share of the way is done.
    const place = (/** @type {number} */ share) => {
      for (const {node} of drawn) {
        const end = goal(node);
        const {x, y} = from.get(was.get(node) ?? node) ?? end;
        spots.set(node, {x: x + (end.x - x) * share, y: y + (end.y - y) * share});
      }
      const spot = (/** @type {Placed} */ node) =>
        spots.get(became.get(node) ?? node) ?? goal(node);
      for (const each of [...drawn, ...earlier]) moveTo(each, spot);
      for (const element of coming) element.style.opacity = String(share);
      for (const element of going) element.style.opacity = String(1 - share);
    };
    const start = performance.now();
    const tick = (/** @type {number} */ now) => {
      const time = Math.max(0, Math.min(1, (now - start) / Math.min(GLIDE_MS, 0.7 * stepTime())));
      place(time * time * (3 - 2 * time)); // smoothstep, which starts and ends slowly
      if (time < 1) this.#request = requestAnimationFrame(tick);
      else for (const element of going) element.remove();
    };
    tick(start);
  }
}

/** @type {(drawn: Drawn, spot: (node: Placed) => Spot) => void} */
function moveTo({node, box, branch}, spot) {
  const [{x, y}, above] = [spot(node), spot(node.parent ?? node)];
  box.setAttribute("transform", `translate(${x} ${y})`);
  for (const [name, value] of Object.entries({x1: above.x, y1: above.y, x2: x, y2: y})) {
    branch?.setAttribute(name, String(value));
  }
}

/**
 * For each node, the one in the earlier tree that it most likely was. A recording gives nodes no
 * identity, so they are matched in rounds, the surest likeness first: the same subtree, then the
 * same caption, then the same place. Of equal subtrees or captions, one that stayed put goes first.
 * @param {Placed[]} earlier
 * @param {Placed[]} later
 */
function origins(earlier, later) {
  /** @type {Map<import("./tidy.js").Tree, number>} */
  const numbers = new Map();
  // Equal subtrees are one object, so numbering the objects gives a key that a string can hold.
  const subtree = (/** @type {Placed} */ {tree}) => {
    if (!numbers.has(tree)) numbers.set(tree, numbers.size);
    return numbers.get(tree);
  };
  /** @type {((node: Placed) => unknown)[]} */
  const likenesses = [
    (node) => `${subtree(node)} ${pathOf(node)}`,
    subtree,
    (node) => `${node.caption} ${pathOf(node)}`,
    (node) => node.caption,
    (node) => String(pathOf(node)),
  ];
  /** @type {Map<Placed, Placed>} */
  const was = new Map();
  let [old, now] = [earlier, later].map((nodes) => nodes.filter((node) => node.caption !== "_"));
  for (const likeness of likenesses) {
    /** @type {Map<unknown, Placed[]>} */
    const alike = new Map();
    for (const node of old) alike.set(likeness(node), [...(alike.get(likeness(node)) ?? []), node]);
    for (const node of now) {
      const origin = alike.get(likeness(node))?.shift();
      if (origin) was.set(node, origin);
    }
    [old, now] = [[...alike.values()].flat(), now.filter((node) => !was.has(node))];
  }
  return was;
}
