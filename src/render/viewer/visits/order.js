// The questions for a walk that lists its nodes: which is printed next, or leaves the queue next.

/**
 * Gives a function from the index of a visit to the question that is open after it. There is none
 * unless the walk leaves its tree as it is, and prints several nodes as it visits them.
 * @param {import("../types.js").WalkRecording} recording
 * @param {(index: number) => string} captionAt The caption of a visit's node.
 * @param {(index: number) => number[]} pathAt The path to a visit's node.
 * @returns {((index: number) => import("../trees/quiz.js").TreeQuestion | undefined) | undefined}
 */
export function orderQuestions({visits, files, name}, captionAt, pathAt) {
  // The indexes of the visits that print their node.
  const printing = visits.flatMap(({output}, index) =>
    captionAt(index) !== "_" && output.includes(captionAt(index)) ? [index] : [],
  );
  if (printing.length < 2 || visits.some(({replacement}) => replacement !== null)) return undefined;
  // The walk's `///` comment says what its order is, so a wrong answer is told it.
  const comment = new RegExp(`((?:^///.*\\n)+)walk ${name}\\b`, "m").exec(files[0].text)?.[1] ?? "";
  const rule = comment
    .replace(/^\/\/\/ */gm, "")
    .trim()
    .replace(/\s+/g, " ");

  return (index) => {
    const next = printing.find((each) => each > index);
    if (next === undefined) return undefined;
    const [answer, caption] = [pathAt(next), captionAt(next)];
    const row = visits[index].rows?.find(({cells}) => String(cells[0]?.[0]) === String(answer));
    const reason = (/** @type {number[]} */ picked) => {
      const isPicked = (/** @type {number[]} */ path) => String(path) === String(picked);
      const isPrinted = printing.some((each) => each <= index && isPicked(pathAt(each)));
      const isWaiting = row?.cells.some(([path]) => isPicked(path));
      const standing = isPrinted
        ? "That has been printed."
        : isWaiting
          ? `That waits in the ${row?.name}, but not at its front.`
          : row
            ? `That is not in the ${row.name} yet.`
            : "Its turn has not come.";
      return rule ? `${standing} ${name}: ${rule}` : standing;
    };
    const text = row ? `Which node leaves the ${row.name} next?` : "Which node is printed next?";
    const explanation = row
      ? `${caption} is at the front of the ${row.name}.`
      : `${caption} is printed next.`;
    return {text, answer, caption, target: next + 1, reason, explanation};
  };
}
