// The buttons that jump through a stepper's run: to a call, over one, to a `debugger;` statement,
// or to the error.

/** @typedef {import("../types.js").Frame} Frame */

/**
 * The jumps that make sense for these steps. A jump's `target` takes the current position, and
 * gives the one to go to, if there is any.
 * @param {Frame[]} frames
 * @param {boolean} hasError
 * @returns {{label: string, key: string, target: (position: number) => number | undefined}[]}
 */
export function jumpTargets(frames, hasError) {
  const ofKind = (/** @type {string[]} */ ...kinds) =>
    frames.flatMap(({step}, at) => (step && kinds.includes(step.kind) ? [at] : []));
  const [calls, breakpoints] = [ofKind("call", "library"), ofKind("breakpoint")];
  /** @type {(positions: number[]) => (position: number) => number | undefined} */
  const nextOf = (positions) => (position) => positions.find((at) => at > position);
  /**
   * Whether the step at a position happens in the subtree at `path`.
   * @type {(at: number, path: number[]) => boolean}
   */
  const isWithin = (at, path) =>
    at < frames.length && path.every((branch, level) => frames[at].step?.path[level] === branch);

  // A call is over when the steps leave its place in the tree. This gives the last step of the
  // innermost call that is under way.
  const over = (/** @type {number} */ position) => {
    const endOf = (/** @type {number} */ call) => {
      let end = call;
      while (isWithin(end + 1, frames[call].step?.path ?? [])) end++;
      return end;
    };
    const call = calls.findLast(
      (at) =>
        at <= position &&
        isWithin(position + 1, frames[at].step?.path ?? []) &&
        endOf(at) > position,
    );
    return call === undefined ? undefined : endOf(call);
  };
  const forCalls = [
    {
      label: "Previous call",
      key: "p",
      target: (/** @type {number} */ position) => calls.findLast((at) => at < position),
    },
    {label: "Next call", key: "n", target: nextOf(calls)},
    {label: "Over this call", key: "o", target: over},
  ];
  return [
    ...(calls.length ? forCalls : []),
    ...(breakpoints.length
      ? [{label: "Next debugger;", key: "d", target: nextOf(breakpoints)}]
      : []),
    ...(hasError ? [{label: "The error", key: "e", target: nextOf([frames.length])}] : []),
  ];
}
