// Asks where a walk goes next, and says why an answer is right or wrong.

import {html} from "../frame/dom.js";
import {Quiz} from "../frame/quiz.js";
import {pathAfter} from "../trees/tidy.js";

/** @typedef {import("../types.js").Visit} Visit */

export class PathQuiz extends Quiz {
  /**
   * Asks about a visit, and gives the function that takes the path of the node that was picked.
   * @param {number} number
   * @param {Visit} visit
   * @param {number[]} path
   * @param {number} arity How many children the node has after the visit.
   */
  ask(number, visit, path, arity) {
    /** @param {number[] | null} picked Null says that the walk ends. */
    const answer = (picked) => {
      const right = String(picked) === String(destination(visit, path));
      const why = right
        ? whyItMoved(visit, arity)
        : `${mistake(picked, path, visit)} ${hint(visit, arity)}`;
      this.note(number, right, why);
      this.go(right && !visit.ending ? number + 1 : number);
    };
    this.showPrompt([
      html("strong", {}, "Where does the walk move next? Click the node, or say: "),
      html("button", {click: () => answer(null)}, "The walk ends here"),
    ]);
    return answer;
  }
}

/**
 * The path that a visit at `path` leads to, or null if the walk ends.
 * @type {(visit: Visit, path: number[]) => number[] | null}
 */
function destination({to, jump, ending}, path) {
  const move = jump ?? to;
  return ending ? null : move === null ? path : pathAfter(path, move);
}

/**
 * Why a visit went where it did.
 * @param {Visit} visit
 * @param {number} arity
 */
export function whyItMoved({from, to, jump, rows, chosenAt, ending}, arity) {
  if (jump) {
    const row = rows?.find(({cells}) => cells.length && mayJumpTo(cells[0][0], jump));
    const where = row
      ? `${row.cells[0][1]}, the first in the ${row.name}`
      : "the node with that path";
    return `Line ${chosenAt?.[1]} jumps to ${where}.`;
  }
  const end = ending ? ` The walk ends: ${ending}.` : "";
  if (to === null && ending) return end.trim();
  if (chosenAt) {
    const where = to === null ? "the same node again" : to === 0 ? "the parent" : `child ${to}`;
    return `Line ${chosenAt[1]} sends the walk to ${where}.${end}`;
  }
  if (to !== 0) {
    const whence = from ? `child ${from}` : "above";
    return `It came from ${whence}, so by default it goes on to child ${to}.`;
  }
  const why = arity ? "No child is left" : "A leaf has no children";
  return `${why}, so by default it goes to the parent.${end}`;
}

/**
 * Whether a path may be where a jump lands: below the jump's depth, it has the jump's branches.
 * @type {(path: number[], jump: import("../types.js").Jump) => boolean}
 */
function mayJumpTo(path, {depth, branches}) {
  return path.length >= depth && String(path.slice(depth)) === String(branches);
}

/** @type {(picked: number[] | null, path: number[], visit: Visit) => string} */
function mistake(picked, path, {jump, rows, ending}) {
  if (!picked) return "The walk goes on.";
  if (String(picked) === String(path)) return "The walk does not stay here.";
  if (rows && (jump || ending)) {
    const row = rows.find(({cells}) => cells.some(([each]) => String(each) === String(picked)));
    return row
      ? `That node waits in the ${row.name}, but its turn has not come.`
      : `That node is not in the ${rows[0].name} after this visit.`;
  }
  if (jump) return "The walk jumps, but not there.";
  const [shorter, longer] = picked.length < path.length ? [picked, path] : [path, picked];
  if (longer.length !== shorter.length + 1 || String(longer.slice(0, -1)) !== String(shorter)) {
    return "A walk moves along one branch at a time, to the parent or to a child.";
  }
  return longer === path
    ? "It does not go up now."
    : `It does not go to child ${picked.at(-1)} now.`;
}

/** @type {(visit: Visit, arity: number) => string} */
function hint({from, chosenAt, ending}, arity) {
  if (chosenAt) return `Line ${chosenAt[1]} ran, and it decides.`;
  const rule = "No walk to ran, so it takes the next child, or the parent if none is left";
  return `${rule}: from is ${from} and arity is ${arity}${ending ? ", and this is the root" : ""}.`;
}
