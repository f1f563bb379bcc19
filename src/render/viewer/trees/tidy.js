// Chooses which nodes of a tree to draw, and places them as `render/trees/tidy.rs` does. A page
// does this itself because its tree changes from one position to the next.
//
// The layout follows Reingold and Tilford. Each subtree is laid out by itself, and its contour is
// kept: its left and right edge on each level. Siblings are then put as close as their contours
// allow, with their parent centred above them.

/**
 * @typedef {object} Tree
 * @property {string} caption
 * @property {Tree[]} children
 * @property {number[]} [branches] The children's branches, if they are not 1, 2, 3 and so on.
 * @property {import("../types.js").Style} [style]
 * @property {boolean} [faint] Whether it is drawn faintly, as a call that is yet to be made is.
 */

/**
 * A node that is drawn, with its place in the picture.
 * @typedef {object} Placed
 * @property {Tree} tree
 * @property {string} caption With "…" if children are left out.
 * @property {number} branch
 * @property {number} depth Counted from the top node that is drawn.
 * @property {Placed | null} parent
 * @property {Placed[]} children
 * @property {number} width
 * @property {number} margin The room that its note takes, on its right.
 * @property {number} x Its centre.
 * @property {number} y
 */

/** A larger tree is drawn only in part, around the walker. */
const MOST_NODES = 250;
const MOST_LEVELS_ABOVE = 40;
const MOST_SIBLINGS = 25;
/** Half the height of a node's box. */
export const HALF_HEIGHT = 19;

/**
 * The tree under each of a recording's nodes. A subtree that is shared is one object.
 * @param {import("../types.js").RecordedNode[]} nodes
 */
export function treesOf(nodes) {
  /** @type {Tree[]} */
  const trees = [];
  for (const [caption, children, branches, , , , style] of nodes) {
    trees.push({caption, children: children.map((child) => trees[child]), branches, style});
  }
  return trees;
}

/**
 * @param {Tree} tree
 * @param {number} branch
 * @returns {Tree | undefined}
 */
export function childAt(tree, branch) {
  return tree.children[tree.branches ? tree.branches.indexOf(branch) : branch - 1];
}

/**
 * Whether a node is `_`, which stands for a child that is not there.
 * @type {(node: Placed) => boolean}
 */
export function isMissing(node) {
  return node.caption === "_" && node.parent !== null;
}

/** @type {(node: Placed, branch: number) => Placed | undefined} */
export function childOf(node, branch) {
  return node.children.find((child) => child.branch === branch);
}

/** @type {(node: Placed) => number[]} The path starts at the top node that is drawn. */
export function pathOf(node) {
  return node.parent ? [...pathOf(node.parent), node.branch] : [];
}

/** @type {(path: number[], move: import("./tree.js").Move) => number[]} */
export function pathAfter(path, move) {
  if (typeof move !== "number") return [...path.slice(0, move.depth), ...move.branches];
  return move === 0 ? path.slice(0, -1) : [...path, move];
}

/**
 * Places the nodes on a path and as many others as fit, and lists parents before children. It sets
 * `x`, and leaves `y` to the caller.
 * @param {Tree} root
 * @param {number[]} path
 * @param {(node: Placed) => {width: number, margin: number}} measure
 * @param {number} gap The least room between two nodes.
 * @returns {{nodes: Placed[], skipped: number}} `skipped` counts the levels left out at the top.
 */
export function tidy(root, path, measure, gap) {
  const spine = [root];
  for (const branch of path) {
    const child = childAt(spine[spine.length - 1], branch);
    if (!child) break;
    spine.push(child);
  }
  const skipped = Math.max(0, spine.length - MOST_LEVELS_ABOVE);
  /** @type {(tree: Tree, branch: number, parent: Placed | null) => Placed} */
  const placed = (tree, branch, parent) => {
    const depth = parent ? parent.depth + 1 : 0;
    return {
      tree,
      caption: tree.caption,
      branch,
      depth,
      parent,
      children: [],
      width: 0,
      margin: 0,
      x: 0,
      y: 0,
    };
  };
  const nodes = [placed(spine[skipped], 0, null)];
  /**
   * Adds a node's children to the picture. Of too many, it adds those near the branch `around`.
   * @type {(node: Placed, around: number) => void}
   */
  const addChildren = (node, around) => {
    const {children, branches} = node.tree;
    const start = Math.max(
      0,
      Math.min(around - (MOST_SIBLINGS >> 1), children.length - MOST_SIBLINGS),
    );
    const shown = children.slice(start, start + MOST_SIBLINGS);
    node.children = shown.map((child, at) =>
      placed(child, branches?.[start + at] ?? start + at + 1, node),
    );
    nodes.push(...node.children);
  };

  let onPath = nodes[0];
  for (const branch of path.slice(skipped, spine.length - 1)) {
    addChildren(onPath, branch);
    onPath = childOf(onPath, branch) ?? onPath;
  }
  addChildren(onPath, 0);
  // The list grows while the loop runs, so the rest of the tree is added breadth first.
  for (const node of nodes) {
    if (node.children.length === 0 && nodes.length < MOST_NODES) addChildren(node, 0);
    if (node.children.length < node.tree.children.length || (skipped && !node.parent))
      node.caption += " …";
    Object.assign(node, measure(node));
  }
  contour(nodes[0], gap);
  for (const node of nodes) node.x += node.parent?.x ?? 0;
  return {nodes, skipped};
}

/**
 * Places a node's children relative to it, and gives the subtree's contour: `[left, right]` for
 * each level.
 * @param {Placed} node
 * @param {number} gap
 * @returns {number[][]}
 */
function contour(node, gap) {
  /** @type {number[][]} */
  const edges = [];
  for (const child of node.children) {
    const own = contour(child, gap);
    child.x = Math.max(
      0,
      ...own.slice(0, edges.length).map(([left], level) => edges[level][1] + gap - left),
    );
    own.forEach(([left, right], level) => {
      edges[level] = [edges[level]?.[0] ?? left + child.x, right + child.x];
    });
  }
  const centre = (node.children.at(-1)?.x ?? 0) / 2;
  for (const child of node.children) child.x -= centre;
  return [
    [-node.width / 2, node.width / 2 + node.margin],
    ...edges.map((edge) => edge.map((x) => x - centre)),
  ];
}
