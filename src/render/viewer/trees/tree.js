// Draws a tree with a walker on it, and arrows for the moves that it has made.

import {fill, html, reveal, svg} from "../frame/dom.js";
import {tidy} from "./tidy.js";

/** @typedef {import("./tidy.js").Placed} Placed */

const LEVEL = 78;
const HALF_HEIGHT = 19;
const MARGIN = 14;
/** A tree is fitted to its box, within these scales. */
const [SMALLEST, LARGEST] = [0.62, 1.9];
const FONT = "18px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

/**
 * @typedef {object} Scene
 * @property {import("./tidy.js").Tree} tree
 * @property {number[]} path To the walker.
 * @property {number[]} moves The branches that led there, 0 for the parent.
 * @property {number[]} start The path that those moves began at.
 * @property {(path: number[]) => void} [pick] Makes the nodes clickable.
 */

export class TreeView {
  element = html("div", {class: "tree", tabindex: 0, role: "group", "aria-label": "The tree"});
  #ruler = html("canvas").getContext("2d");
  #size = {width: 1, height: 1};

  constructor() {
    new ResizeObserver(() => this.#fit()).observe(this.element);
  }

  /** @param {Scene} scene */
  draw({tree, path, moves, start, pick}) {
    const {nodes, skipped} = tidy(tree, path, (caption) => this.#measure(caption));
    const below = path.slice(skipped);
    const walker = below.reduce((node, branch) => childOf(node, branch) ?? node, nodes[0]);
    const isMissing = (/** @type {Placed} */ node) => node.caption === "_" && node.parent !== null;
    const left = Math.min(...nodes.map((node) => node.x - node.width / 2)) - MARGIN;
    const right = Math.max(...nodes.map((node) => node.x + node.width / 2)) + MARGIN;
    const top = -HALF_HEIGHT - MARGIN;
    this.#size = {width: right - left, height: Math.max(...nodes.map(heightOf)) - 2 * top};

    const branches = nodes.map((node) => {
      const ends = node.parent && {
        x1: node.parent.x,
        y1: heightOf(node.parent),
        x2: node.x,
        y2: heightOf(node),
      };
      const isFaint = isMissing(node) || node.tree.faint;
      const kind = isFaint ? "missing" : leadsTo(node, walker) ? "on-path" : "";
      return ends && svg("line", {class: `branch ${kind}`, ...ends});
    });
    const boxes = nodes.map((node) => {
      const isFaint = isMissing(node) || node.tree.faint;
      const kind = isFaint ? "missing" : node.tree.children.length ? "inner" : "leaf";
      const picked = pick && (() => pick([...path.slice(0, skipped), ...pathOf(node)]));
      return box(node, `node ${kind}${node === walker ? " walker" : ""}`, picked);
    });
    const trail = arrows(nodes[0], path.slice(0, skipped), start, moves);
    const viewBox = `${left} ${top} ${this.#size.width} ${this.#size.height}`;
    fill(this.element, svg("svg", {viewBox, style: `font: ${FONT}`}, branches, trail, boxes));
    this.#fit();
  }

  #fit() {
    const picture = this.element.querySelector("svg");
    if (!picture) return;
    const {width, height} = this.#size;
    const room = Math.min(
      (this.element.offsetWidth - 4) / width,
      (this.element.offsetHeight - 4) / height,
    );
    const scale = Math.max(SMALLEST, Math.min(LARGEST, room));
    Object.assign(picture.style, {width: `${width * scale}px`, height: `${height * scale}px`});
    reveal(this.element, picture.querySelector(".walker"));
  }

  /** @param {string} caption */
  #measure(caption) {
    if (this.#ruler) this.#ruler.font = FONT;
    return Math.max(
      2 * HALF_HEIGHT,
      (this.#ruler?.measureText(caption).width ?? 11 * caption.length) + 22,
    );
  }
}

/** @param {Placed} node */
function heightOf(node) {
  return node.depth * LEVEL;
}

/** @type {(node: Placed, branch: number) => Placed | undefined} */
function childOf(node, branch) {
  return node.children.find((child) => child.branch === branch);
}

/** @type {(node: Placed, target: Placed | null) => boolean} */
function leadsTo(node, target) {
  return target !== null && (node === target || leadsTo(node, target.parent));
}

/** @type {(node: Placed) => number[]} */
function pathOf(node) {
  return node.parent ? [...pathOf(node.parent), node.branch] : [];
}

/**
 * @param {Placed} node
 * @param {string} classes
 * @param {(() => void) | undefined} click
 */
function box(node, classes, click) {
  /** @type {(grown: number, name: string) => Element} */
  const outline = (grown, name) => {
    const [x, y] = [node.width / 2 + grown, HALF_HEIGHT + grown];
    return svg("rect", {class: name, x: -x, y: -y, width: 2 * x, height: 2 * y, rx: y});
  };
  /** @param {Event} event */
  const keydown = (event) =>
    event instanceof KeyboardEvent && ["Enter", " "].includes(event.key) && click?.();
  return svg(
    "g",
    {
      class: classes,
      transform: `translate(${node.x} ${heightOf(node)})`,
      ...(click && {role: "button", tabindex: 0, click, keydown}),
    },
    classes.includes("walker") && outline(6, "ring"),
    outline(0, "box"),
    svg("text", {y: 6}, node.caption),
  );
}

/**
 * An arrow beside each branch that the moves went along, one for each direction.
 * @param {Placed} root
 * @param {number[]} above The path to `root`, which moves may leave.
 * @param {number[]} start
 * @param {number[]} moves
 */
function arrows(root, above, start, moves) {
  // The drawn node on each level of the walker's path: undefined above the picture, null beside it.
  /** @type {(Placed | null | undefined)[]} */
  const trail = [above.length ? undefined : root];
  const descend = (/** @type {number} */ branch) => {
    const [here, level] = [trail.at(-1), trail.length];
    const towards = here === undefined && above[level - 1] === branch;
    trail.push(
      towards
        ? level === above.length
          ? root
          : undefined
        : ((here && childOf(here, branch)) ?? null),
    );
  };
  start.forEach(descend);
  /** @type {Map<Placed, {down?: boolean, up?: boolean}>} Whether each was the latest move. */
  const taken = new Map();
  moves.forEach((branch, index) => {
    if (branch > 0) descend(branch);
    const lower = branch > 0 ? trail.at(-1) : trail.length > 1 ? trail.pop() : null;
    if (lower)
      taken.set(lower, {
        ...taken.get(lower),
        [branch > 0 ? "down" : "up"]: index === moves.length - 1,
      });
  });
  return [...taken].flatMap(([node, {down, up}]) => [
    node.parent && down !== undefined && arrow(node.parent, node, down),
    node.parent && up !== undefined && arrow(node, node.parent, up),
  ]);
}

/** @type {(from: Placed, to: Placed, latest: boolean) => Element} */
function arrow(from, to, latest) {
  const [dx, dy] = [to.x - from.x, heightOf(to) - heightOf(from)];
  const [length, degrees] = [Math.hypot(dx, dy), (Math.atan2(dy, dx) * 180) / Math.PI];
  const [tail, tip] = [Math.max(28, length * 0.36), Math.min(length - 27, length * 0.7)];
  return svg("path", {
    class: latest ? "move latest" : "move",
    transform: `translate(${from.x} ${heightOf(from)}) rotate(${degrees})`,
    d: `M${tail} 10H${tip}m-8 -5l8 5l-8 5`,
  });
}
