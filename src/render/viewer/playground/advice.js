// The engine's messages name flags of the command line, which a page does not have. This file
// rewords them to name the page's controls.

/** @type {[RegExp, string][]} Each mention of a flag, and what replaces it. */
const CONTROLS = [
  [/allow (more steps|it more) with `--(limit|max-visits) N`/g, "the command line can go further"],
  [/`?--arg '([^']*)'`?|`--arg ([^`]*)`/g, "`$1$2` in the box for arguments"],
  [/give it with --arg-text/g, "put it in quotes"],
  [/say `--from (\w+)`/g, "choose the format `$1`"],
  [/`?--from (\w+)`?/g, "the format `$1`"],
  [
    /name its format with `--from`, or give a `--grammar`/g,
    "choose its format in the menu, or choose `grammar`",
  ],
  [/with `--rule`/g, "in the box for the rule"],
  [/--using ([\w/]+)/g, "the stepper $1, from the menu,"],
  [/`sitta walks --all` lists them/g, "the menu of walks has those to start from"],
  [/`sitta show --help` lists them/g, "the menu of formats lists them"],
  [/; (ask for it with `--steps`|`--format text` shows|`--to \w+` |`sitta show FILE`).*/g, ""],
];

/**
 * Rewords the messages and the remarks of an answer.
 * @param {import("../types.js").Answer} answer
 */
export function nameTheControls(answer) {
  const reworded = (/** @type {string} */ text) =>
    CONTROLS.reduce((done, [flag, control]) => done.replace(flag, control), text);
  const runs = answer.kind === "steps" ? [answer, ...answer.others] : [];
  const holders = [answer, ...runs.slice(1), ...(answer.tests ?? [])];
  for (const failure of [
    ...holders.map(({error}) => error),
    ...(answer.errors ?? []),
    ...(answer.warnings ?? []),
  ]) {
    if (failure) failure.message = reworded(failure.message);
  }
  for (const run of runs) run.remarks = run.remarks.map(reworded);
}
