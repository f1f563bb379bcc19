// Draws a tree with a walker on it, and arrows for the moves that it has made.

import {fill, html, reveal, svg} from "../frame/dom.js";
import {arrows} from "./arrows.js";
import {HALF_HEIGHT, childOf, heightOf, pathOf, tidy} from "./tidy.js";

/** @typedef {import("./tidy.js").Placed} Placed */

const MARGIN = 14;
/** Between two nodes. A tree that glides has no arrows to leave room for. */
const [GAP, NARROW_GAP] = [46, 22];
/** A tree is fitted to its box, within these scales. */
const [SMALLEST, LARGEST] = [0.62, 1.9];
const FONT = "18px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

/** @typedef {number | import("../types.js").Jump} Move A branch, 0 for the parent, or a jump. */

/**
 * @typedef {object} Scene
 * @property {import("./tidy.js").Tree} tree
 * @property {number[]} path To the walker.
 * @property {boolean} [isRinged] Whether the walker is, as by default.
 * @property {Move[]} [moves] Those that led there.
 * @property {number[]} [start] The path that those moves began at.
 * @property {(path: number[]) => string} [kindOf] Gives a node a class.
 * @property {(path: number[]) => void} [pick] Makes the nodes clickable.
 */

export class TreeView {
  element = html("div", {class: "tree", tabindex: 0, role: "group", "aria-label": "The tree"});
  #ruler = html("canvas").getContext("2d");
  /** @type {Map<string, number>} */
  #widths = new Map();
  #size = {width: 1, height: 1};
  /** The least room that the nodes are given. */
  #room = {left: 0, right: 0, bottom: 0};
  /** @type {Element | undefined} */
  #walker;

  /** @param {import("./glide.js").Glider} [glider] */
  constructor(glider) {
    this.glider = glider;
    new ResizeObserver(() => this.#fit()).observe(this.element);
  }

  /**
   * Keeps one scale and one origin for all of these, so that only what changes moves.
   * @param {Scene[]} scenes
   */
  makeRoomFor(scenes) {
    for (const scene of scenes) this.#room = this.#extent(this.#place(scene).nodes);
  }

  /** @param {Scene} scene */
  draw(scene) {
    const {path, isRinged = true, moves = [], start = [], kindOf, pick} = scene;
    const {nodes, skipped} = this.#place(scene);
    const [above, below] = [path.slice(0, skipped), path.slice(skipped)];
    const walker = below.reduce((node, branch) => childOf(node, branch) ?? node, nodes[0]);
    const drawn = nodes.map((node) => {
      const isFaint = (node.caption === "_" && node.parent !== null) || node.tree.faint;
      const whole = () => [...above, ...pathOf(node)];
      const classes = [
        isFaint ? "missing" : node.tree.children.length ? "inner" : "leaf",
        node === walker && isRinged ? "walker" : "",
        kindOf?.(whole()) ?? "",
      ];
      const {parent, x} = node;
      const ends = parent && {x1: parent.x, y1: heightOf(parent), x2: x, y2: heightOf(node)};
      const isOnPath = leadsTo(node, walker) && typeof moves.at(-1) !== "object";
      const kind = isFaint ? "missing" : isOnPath ? "on-path" : "";
      const branch = ends && svg("line", {class: `branch ${kind}`, ...ends});
      return {node, branch, box: box(node, classes, pick && (() => pick(whole())))};
    });

    const {left, right, bottom} = this.#extent(nodes);
    const top = -HALF_HEIGHT - MARGIN;
    this.#size = {width: right - left + 2 * MARGIN, height: bottom - 2 * top};
    const viewBox = `${left - MARGIN} ${top} ${this.#size.width} ${this.#size.height}`;
    const picture = svg(
      "svg",
      {viewBox, style: `font: ${FONT}`},
      drawn.map((each) => each.branch),
      arrows(nodes[0], above, start, moves),
      drawn.map((each) => each.box),
    );
    const {scrollLeft, scrollTop} = this.element;
    fill(this.element, picture);
    this.#walker = drawn.find(({node}) => node === walker)?.box;
    this.#fit(this.glider && {left: scrollLeft, top: scrollTop});
    this.glider?.follow(picture, drawn);
  }

  /** @param {Scene} scene */
  #place({tree, path}) {
    return tidy(tree, path, (caption) => this.#measure(caption), this.glider ? NARROW_GAP : GAP);
  }

  /** @param {Placed[]} nodes */
  #extent(nodes) {
    return {
      left: Math.min(this.#room.left, ...nodes.map((node) => node.x - node.width / 2)),
      right: Math.max(this.#room.right, ...nodes.map((node) => node.x + node.width / 2)),
      bottom: Math.max(this.#room.bottom, ...nodes.map(heightOf)),
    };
  }

  /** @param {ScrollToOptions} [scrolled] Where to stay, if the walker shows there. */
  #fit(scrolled) {
    const picture = this.element.querySelector("svg");
    if (!picture) return;
    const {width, height} = this.#size;
    const room = Math.min(
      (this.element.offsetWidth - 4) / width,
      (this.element.offsetHeight - 4) / height,
    );
    const scale = Math.max(SMALLEST, Math.min(LARGEST, room));
    Object.assign(picture.style, {width: `${width * scale}px`, height: `${height * scale}px`});
    if (scrolled) this.element.scrollTo(scrolled);
    reveal(this.element, this.#walker);
  }

  /** @param {string} caption */
  #measure(caption) {
    if (!this.#widths.has(caption) && this.#ruler) {
      this.#ruler.font = FONT;
      this.#widths.set(caption, this.#ruler.measureText(caption).width);
    }
    return Math.max(2 * HALF_HEIGHT, (this.#widths.get(caption) ?? 11 * caption.length) + 22);
  }
}

/** @type {(node: Placed, target: Placed | null) => boolean} */
function leadsTo(node, target) {
  return target !== null && (node === target || leadsTo(node, target.parent));
}

/**
 * @param {Placed} node
 * @param {string[]} classes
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
      class: ["node", ...classes].join(" "),
      transform: `translate(${node.x} ${heightOf(node)})`,
      ...(click && {role: "button", tabindex: 0, click, keydown}),
    },
    (classes.includes("walker") || classes.includes("made")) && outline(6, "ring"),
    outline(0, "box"),
    svg("text", {y: 6}, node.caption),
  );
}
