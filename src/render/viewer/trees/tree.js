// Draws a tree as SVG, with a ring round the walker (the node that the walk is at) and arrows for
// the moves that led there. The nodes stand closer if the tree is wide, and its levels are spaced
// so that it fills its box.
//
// `tidy.js` places the nodes, `node.js` and `arrows.js` draw, `zoom.js` fits the picture into its
// box, and `glide.js` animates a change. `picking.js` and `quiz.js` make nodes into answers.

import {svg} from "../frame/dom.js";
import {arrows} from "./arrows.js";
import {FONT, measure, nodeBox} from "./node.js";
import {makePickable} from "./picking.js";
import {HALF_HEIGHT, childOf, isMissing, pathOf, tidy} from "./tidy.js";
import {LARGEST_SCALE, ZoomBox} from "./zoom.js";

/** @typedef {import("./tidy.js").Placed} Placed */

const MARGIN = 10;
/** The room for the notes of the lowest leaves. */
const NOTE_ROOM = 12;
/** `gaps` is the roomy and the tight gap between nodes; `levels` bounds that between levels. */
const WITH_ARROWS = {gaps: [46, 8], levels: [66, 130]};
const WITHOUT_ARROWS = {gaps: [26, 6], levels: [56, 130]};

/** @typedef {number | import("../types.js").Jump} Move A branch, 0 for the parent, or a jump. */

/**
 * What to draw.
 * @typedef {object} Scene
 * @property {import("./tidy.js").Tree} tree
 * @property {number[]} path The path to the walker.
 * @property {boolean} [isRinged] Whether the walker has a ring, as it does by default.
 * @property {Move[]} [moves] The moves that led to the walker.
 * @property {number[]} [start] The path that those moves began at.
 * @property {(path: number[]) => string} [kindOf] Gives a node a CSS class.
 * @property {(path: number[], caption: string) => void} [pick] Makes the nodes clickable.
 * @property {boolean} [showsMissing] Whether missing children are drawn, as they are by default.
 * @property {import("../types.js").Style} [styleOverrides] Keys that replace those of every node's
 *   style. A quiz makes them undefined, to hide notes and colours.
 */

/**
 * The room that a tree takes: its left and right edges, and the depths of its top and bottom rows.
 * @typedef {{left: number, right: number, first: number, last: number}} Extent
 */

export class TreeView {
  /** @type {Scene | undefined} */
  #scene;
  /** @type {Extent[] | undefined} For each of the two gaps, the room that all the scenes need. */
  #rooms;

  /**
   * @param {object} options
   * @param {import("./glide.js").Glider} [options.glider] A tree that glides has no arrows.
   * @param {number} [options.smallest] The scale below which the tree scrolls, and shrinks no
   *   further. By default it always fits.
   */
  constructor({glider, smallest = 0} = {}) {
    this.glider = glider;
    this.spacing = glider ? WITHOUT_ARROWS : WITH_ARROWS;
    this.box = new ZoomBox(smallest);
    this.element = this.box.element;
    new ResizeObserver(() => this.#scene && this.draw(this.#scene)).observe(this.element);
  }

  /**
   * Keeps one scale and one origin for all of these scenes, so that only what changes moves.
   * @param {Scene[]} scenes
   */
  makeRoomFor(scenes) {
    this.#rooms = this.spacing.gaps.map((gap) =>
      scenes.map(({tree, path}) => extentOf(tidy(tree, path, measure, gap).nodes)).reduce(united),
    );
  }

  /** @param {Scene} scene */
  draw(scene) {
    this.#scene = scene;
    const {
      path,
      isRinged = true,
      moves = [],
      start = [],
      kindOf,
      pick,
      showsMissing = true,
    } = scene;
    const {nodes, skipped, viewBox} = this.#arrange(scene);
    const [above, below] = [path.slice(0, skipped), path.slice(skipped)];
    const walker = below.reduce((node, branch) => childOf(node, branch) ?? node, nodes[0]);
    const drawn = nodes.flatMap((node) => {
      const {parent, tree, x, y} = node;
      const ring = node === walker && isRinged ? "walker" : "";
      const marks = [ring, kindOf?.([...above, ...pathOf(node)]) ?? ""];
      // Unless missing children are shown, one is drawn only if it is marked, as after a deletion.
      if (tree.style?.hidden || (isMissing(node) && !showsMissing && !marks.some(Boolean)))
        return [];
      const isFaint = isMissing(node) || tree.faint;
      // The branches down to the walker are bold, unless it got there by a jump.
      const isOnPath = leadsTo(node, walker) && typeof moves.at(-1) !== "object";
      const kind = isFaint ? "missing" : isOnPath ? "on-path" : "";
      const hasBranch = parent && !parent.tree.style?.hidden;
      const ends = hasBranch && {x1: parent.x, y1: parent.y, x2: x, y2: y};
      const classes = [isFaint ? "missing" : tree.children.length ? "inner" : "leaf", ...marks];
      const box = nodeBox(node, classes, {...tree.style, ...scene.styleOverrides});
      return {node, box, branch: ends ? svg("line", {class: `branch ${kind}`, ...ends}) : null};
    });
    if (pick) makePickable(drawn, (node) => pick([...above, ...pathOf(node)], node.caption));

    const picture = svg(
      "svg",
      {viewBox: viewBox.join(" "), style: `font: ${FONT}`},
      drawn.map((each) => each.branch),
      arrows(nodes[0], above, start, moves),
      drawn.map((each) => each.box),
    );
    const hadFocus = this.element.querySelector(".node:focus-visible");
    const size = {width: viewBox[2], height: viewBox[3]};
    this.box.show(picture, size, drawn.find(({node}) => node === walker)?.box);
    if (hadFocus) (pick ? drawn[0].box : this.box.canvas).focus();
    this.glider?.follow(picture, drawn);
  }

  /**
   * Places the nodes, with the tight gap if the roomy one makes the tree wider than its box.
   * @param {Scene} scene
   */
  #arrange({tree, path}) {
    const [{room}, {gaps, levels}] = [this.box, this.spacing];
    const placed = (/** @type {number} */ tightness) => {
      const layout = tidy(tree, path, measure, gaps[tightness]);
      const extent = this.#rooms?.[tightness] ?? extentOf(layout.nodes);
      return {...layout, ...extent, width: extent.right - extent.left + 2 * MARGIN};
    };
    const roomy = placed(0);
    const {nodes, skipped, left, first, last, width} = roomy.width > room.width ? placed(1) : roomy;
    const padding = HALF_HEIGHT + MARGIN;
    // The width sets the scale, and the levels share the height that the box has at that scale.
    const height =
      room.height / Math.max(this.box.smallest, Math.min(LARGEST_SCALE, room.width / width));
    const filling = (height - 2 * padding - NOTE_ROOM) / (last - first);
    const levelHeight = Math.max(levels[0], Math.min(levels[1], width / 3, filling || 0));
    for (const node of nodes) node.y = (node.depth - first) * levelHeight;
    return {
      nodes,
      skipped,
      viewBox: [
        left - MARGIN,
        -padding,
        width,
        (last - first) * levelHeight + 2 * padding + NOTE_ROOM,
      ],
    };
  }
}

/** @type {(nodes: Placed[]) => Extent} */
function extentOf(nodes) {
  // The trees of a forest stand under a root that is hidden.
  const shown = nodes.slice(nodes.length > 1 && nodes[0].tree.style?.hidden ? 1 : 0);
  const own = shown.map(({x, width, margin, depth}) => ({
    left: x - width / 2,
    right: x + width / 2 + margin,
    first: depth,
    last: depth,
  }));
  return own.reduce(united);
}

/** @type {(a: Extent, b: Extent) => Extent} */
function united(a, b) {
  const [left, right] = [Math.min(a.left, b.left), Math.max(a.right, b.right)];
  return {left, right, first: Math.min(a.first, b.first), last: Math.max(a.last, b.last)};
}

/**
 * Whether a node is the target or one of its ancestors.
 * @type {(node: Placed, target: Placed | null) => boolean}
 */
function leadsTo(node, target) {
  return target !== null && (node === target || leadsTo(node, target.parent));
}
