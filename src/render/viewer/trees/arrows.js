// The arrows on a tree, for the moves and the jumps that a walk has made.

import {svg} from "../frame/dom.js";
import {HALF_HEIGHT, childOf} from "./tidy.js";

/** @typedef {import("./tidy.js").Placed} Placed */

/** Only this many of the latest jumps are drawn. */
const JUMPS_DRAWN = 24;

/**
 * Replays the moves, and gives an arrow for each direction in which they went along a branch, and
 * one for each jump.
 * @param {Placed} root The top node that is drawn.
 * @param {number[]} above The path to `root`. The moves may go outside what is drawn.
 * @param {number[]} start The path that the moves began at.
 * @param {import("./tree.js").Move[]} moves
 */
export function arrows(root, above, start, moves) {
  // The drawn node on each level of the walker's path. It is undefined for an ancestor of `root`,
  // and null for any other node that is not drawn.
  /** @type {(Placed | null | undefined)[]} */
  const trail = [above.length ? undefined : root];
  const descend = (/** @type {number} */ branch) => {
    const [here, level] = [trail.at(-1), trail.length];
    const isTowardsRoot = here === undefined && above[level - 1] === branch;
    if (isTowardsRoot) trail.push(level === above.length ? root : undefined);
    else trail.push((here && childOf(here, branch)) ?? null);
  };
  start.forEach(descend);
  /**
   * The directions in which the branch above a node was taken. Each is true for the latest move,
   * and false for an earlier one.
   * @type {Map<Placed, {down?: boolean, up?: boolean}>}
   */
  const taken = new Map();
  /** @type {[from: Placed, to: Placed, latest: boolean][]} */
  const jumps = [];
  moves.forEach((move, index) => {
    const [from, isLatest] = [trail.at(-1), index === moves.length - 1];
    if (typeof move !== "number") {
      trail.length = move.depth + 1;
      move.branches.forEach(descend);
      const to = trail.at(-1);
      if (from && to && from !== to) jumps.push([from, to, isLatest]);
      return;
    }
    if (move > 0) descend(move);
    const lower = move > 0 ? trail.at(-1) : trail.length > 1 ? trail.pop() : null;
    if (lower) taken.set(lower, {...taken.get(lower), [move > 0 ? "down" : "up"]: isLatest});
  });
  const alongBranches = [...taken].flatMap(([node, {down, up}]) => [
    node.parent && down !== undefined && arrow(node.parent, node, down),
    node.parent && up !== undefined && arrow(node, node.parent, up),
  ]);
  return [...alongBranches, ...jumps.slice(-JUMPS_DRAWN).map((jump) => jumpArrow(...jump))];
}

/** @type {(from: Placed, to: Placed, latest: boolean) => Element} */
function arrow(from, to, latest) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const [length, degrees] = [Math.hypot(dx, dy), (Math.atan2(dy, dx) * 180) / Math.PI];
  const [tail, tip] = [Math.max(28, length * 0.36), Math.min(length - 27, length * 0.7)];
  return svg("path", {
    class: latest ? "move latest" : "move",
    transform: `translate(${from.x} ${from.y}) rotate(${degrees})`,
    d: `M${tail} 10H${tip}m-8 -5l8 5l-8 5`,
  });
}

/**
 * A curved arrow. Along a level it sags, and between levels it arches, as in `render/trees/svg.rs`.
 * @type {(from: Placed, to: Placed, latest: boolean) => Element}
 */
function jumpArrow(from, to, latest) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const isLevel = dy === 0;
  const side = (isLevel ? dx > 0 : dx <= 0) ? 1 : -1;
  const bow = side * ((isLevel ? 34 : 26) / Math.hypot(dx, dy));
  // `bend` is the curve's control point. The ends lie towards it, on an ellipse round each node.
  const bend = [from.x + dx / 2 - dy * bow, from.y + dy / 2 + dx * bow];
  const [tail, tip] = [from, to].map((node) => {
    const [x, y] = [bend[0] - node.x, bend[1] - node.y];
    const share = 1 / Math.hypot(x / (node.width / 2 + 9), y / (HALF_HEIGHT + 9));
    return [node.x + x * share, node.y + y * share];
  });
  const back = Math.atan2(bend[1] - tip[1], bend[0] - tip[0]);
  const [left, right] = [back - 0.5, back + 0.5].map((angle) => [
    tip[0] + 9 * Math.cos(angle),
    tip[1] + 9 * Math.sin(angle),
  ]);
  return svg("path", {
    class: latest ? "move jump latest" : "move jump",
    d: `M${tail}Q${bend} ${tip}M${left}L${tip}L${right}`,
  });
}
