// Reads an exercise, which is a script with tests (see `docs/classroom.md`). A comment that starts
// with `// Exercise:` divides it. The student edits the part above, and sees the part below only as
// a task and as the results of tests.

/**
 * @typedef {object} Exercise
 * @property {string} start The part to edit.
 * @property {string} rest The comment and the tests.
 * @property {string} title
 * @property {string} task
 * @property {Record<string, string>} fields What follows `Tree:`, `Format:` and `Hint:`.
 */

/** @type {(script: string) => Exercise | undefined} The exercise, if the script is one. */
export function exerciseIn(script) {
  const found = /^\/\/ Exercise:(.*)\n((?:\/\/.*\n)*)/m.exec(script);
  if (!found || !/^test /m.test(script.slice(found.index))) return undefined;
  const comment = found[2].replace(/^\/\/ ?/gm, "");
  const [task, ...parts] = comment.split(/^(Tree|Format|Hint):/m).map((part) => part.trim());
  const fields = Object.fromEntries(
    parts.flatMap((name, at) => (at % 2 ? [] : [[name, parts[at + 1]]])),
  );
  const [start, rest] = [
    script.slice(0, found.index).replace(/\n$/, ""),
    script.slice(found.index),
  ];
  return {start, rest, title: found[1].trim(), task, fields};
}
