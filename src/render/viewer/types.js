// The types of the JSON that Rust and the viewer exchange: the recordings that `../page` writes,
// and the playground's requests and answers. This file is for the type checker, and is in no page.
//
// A branch is the number of a child, counted from 1, and a path is the branches from the root down
// to a node. A recording refers to a tree by the index of its root in `nodes`.

/**
 * @typedef {object} Failure
 * @property {"stuck" | "limit" | "rejected"} status
 * @property {string} message
 * @property {{file: string, line: number, column: number, excerpt: string[]} | null} place
 *   The excerpt is the line at fault, cut before and after the fault.
 * @property {string[]} [calls] The calls that were under way, the outermost first.
 */

/**
 * A node in a recording's `nodes`, where children come before their parents and may be shared.
 * A walk records only the first two items. The rest are for a stepper's programs:
 * - `branches` has the branch of each child, since a printer may skip children.
 * - `offsets` says where each child's text starts in this node's text, which is `length` long.
 * - `colours` are for the text that the node printed itself, counted from the node's start.
 * @typedef {[
 *   caption: string,
 *   children: number[],
 *   branches?: number[],
 *   offsets?: number[],
 *   length?: number,
 *   colours?: Colour[],
 *   style?: Style,
 * ]} RecordedNode
 */

/**
 * What the walk's `emit style:` says of a node. A `label` is recorded as the node's caption.
 * @typedef {{cells?: string[], colour?: string, note?: string, edge?: string, hidden?: true}} Style
 */

/**
 * A coloured part of a text. A file's are counted in UTF-16 units, and a node's as a `Span` is.
 * @typedef {[start: number, end: number, name: string]} Colour
 */

/**
 * A line of a script that ran. It has `acted` unless its statement is an `if` or a `match`.
 * @typedef {[file: number, line: number, acted: boolean]} Line
 */

/**
 * A file of a script. A helper is a predefined file that the script uses. In a list of files, any
 * but the first is null if no line of it ran.
 * @typedef {{name: string, text: string, colours: Colour[], isHelper: boolean}} ScriptFile
 */

/**
 * A move to any node: up to the ancestor at `depth`, and then down along `branches`.
 * @typedef {{depth: number, branches: number[]}} Jump
 */

/**
 * A walk's queue or stack. `cells` has its first nodes, and `rest` a note on any others.
 * @typedef {{name: string, cells: [path: number[], caption: string][], rest: string | null}} Row
 */

/**
 * One run of a walk's body, at one node.
 * @typedef {object} Visit
 * @property {number} from The branch that the walk came back from, or 0 if it came from above.
 * @property {number | null} to The branch that it left by, or 0 for the parent. It is null if the
 *   walk jumped, or stayed to end or to visit the node again.
 * @property {Jump} [jump]
 * @property {Row[]} [rows] The queues and stacks after the visit.
 * @property {Line | null} chosenAt The line that chose the move. Null if the body reached its end.
 * @property {string | null} ending Why the walk ended here.
 * @property {number | null} replacement The tree that took the node's place.
 * @property {string} output
 * @property {[name: string, value: string][]} state The variables after the visit.
 * @property {Line[]} lines The lines that ran.
 */

/**
 * @typedef {object} WalkRecording
 * @property {"walk"} kind
 * @property {string | null} title
 * @property {string} name
 * @property {ScriptFile[]} files
 * @property {RecordedNode[]} nodes
 * @property {number | null} root
 * @property {Visit[]} visits
 * @property {string | null} value What the walk gives besides its output.
 * @property {Failure | null} error
 */

/**
 * A part of a program's text. It is half open, and counted in Unicode scalar values.
 * @typedef {[start: number, end: number]} Span
 */

/**
 * @typedef {object} Step
 * @property {string} rule
 * @property {string} explanation
 * @property {string} kind "call", "library", "declaration", "breakpoint" or empty.
 * @property {Span | null} redex What the step reduces, in the program before it.
 * @property {Span[]} result What the step made, in the program after it.
 * @property {number[]} path The path to the redex.
 * @property {(number | Jump)[]} moves The moves that the walk made since the last step.
 * @property {number[]} [premises] In a derivation, the numbers of the steps that it follows from.
 * @property {Line[]} [lines] The lines that led to it in its visit, if the stepper has no printer.
 */

/**
 * A program of a stepper's run, with the step that led to it.
 * @typedef {object} Frame
 * @property {number} number How many steps led to it, counting those that the run does not show.
 * @property {string} program
 * @property {number[][]} lineBreaks The line breaks for each of the `widths` that the program does not
 *   fit. A break is three numbers: the characters to keep since the last break, the characters to
 *   drop, and the indentation of the new line.
 * @property {[Span, caption: string][]} folds The statements that are hidden until a click.
 * @property {number | null} tree
 * @property {number} [size] The number of nodes in the whole program, if only a part is recorded.
 * @property {number[]} [pictures] The pictures that its step drew, as indexes in `details`.
 * @property {[Span, detail: number][]} names The names that a click opens, each with the index in
 *   `details` of what it shows.
 * @property {string} output What was printed since the frame before.
 * @property {number} [code] The index in `details` of the pseudocode.
 * @property {number} [line] The line of the pseudocode that its step is at.
 * @property {[name: string, cells: string[]][]} [rows] The arrays that are shown with the program.
 * @property {string} [ask] The quiz's question for its step. Any later lines give a reason.
 * @property {number[]} [answer] The path to the answer, if that is not the redex.
 * @property {Step | null} step Null for the start, and if only calls are shown.
 */

/**
 * @typedef {object} Call
 * @property {string} call The call as text, such as "fib(2)".
 * @property {number | null} caller The index in `calls` of the call that made this one.
 * @property {number} first The number of its first step.
 * @property {number} [last] The number of its last step, if it returned.
 * @property {string} [value]
 */

/**
 * @typedef {object} Run
 * @property {Frame[]} frames
 * @property {Call[]} calls Empty unless only calls are shown.
 * @property {string} output What was printed after the last step.
 * @property {number[]} pictures What was drawn after the last step, as indexes in `details`.
 * @property {{frame: Frame, redex: Span | null} | null} halt The program that the run was stuck in.
 * @property {string | null} value
 * @property {string[]} remarks
 * @property {Failure | null} error
 */

/**
 * A setting of the switches, and the run that it shows. Run 0 is the recording itself, and run 1
 * the first of its `others`.
 * @typedef {{steps: "all" | "own" | "calls", notation: string | null, run: number}} View
 */

/**
 * What the runs of a stepper's recording share.
 * @typedef {object} Runs
 * @property {"steps"} kind
 * @property {string | null} title
 * @property {RecordedNode[]} nodes
 * @property {(string | {svg: string})[]} details Definitions, pseudocode and pictures, each once.
 * @property {number[]} widths The widths, in columns, that the programs have been laid out for.
 * @property {ScriptFile[] | null} files Only for a stepper with no printer, whose trees are drawn.
 * @property {View[]} views The one that was asked for comes first.
 * @property {Run[]} others The runs for the other settings of the switches.
 */

/** @typedef {Runs & Run} StepsRecording */

/** @typedef {{kind: "error", error: Failure}} Refusal What kept a run from starting. */

/** @typedef {WalkRecording | StepsRecording | Refusal} Recording */

/**
 * How one test of a script went.
 * @typedef {object} Verdict
 * @property {string} name The test's name.
 * @property {Failure | null} error
 * @property {[string, string] | null} [sides] What was expected, and what came.
 * @property {boolean} [canPlay] Whether the test ran a walk.
 * @property {boolean} [isPlayed] Whether the recording is of that walk.
 */

/**
 * What the playground gets for a run. If the script could not be checked, the lists are absent.
 * @typedef {Recording & {errors?: Failure[], warnings?: Failure[], tests?: Verdict[]}} Answer
 */

/**
 * A form of the playground, as a link and a request hold it. Both have `mode` ("walk" or "step"),
 * `input`, its `file` name and a `seed`. A walk has its `name`, `script`, `arguments` and `format`,
 * and perhaps a `grammar` and its `rule`. A stepper has `using`, and `changed:PATH` for each file
 * that the user has changed.
 *
 * An exercise has the mode "learn", and the settings of a walk.
 *
 * A request may add `show` ("steps", if the script takes any), `test` (the failing one to play, or
 * "*" for the first) and `want`: "colours", "tidy", "completions" with the text `before` the caret,
 * "page" with a `title`, or "picture" with a `step`. With no `want`, its answer is a recording.
 * For an exercise, `draft` is the part of the script that the student can see.
 * @typedef {Record<string, string>} Settings
 */

/**
 * A predefined walk that the playground's menus offer.
 * @typedef {object} Lesson
 * @property {string} topic
 * @property {string} name
 * @property {string} [summary]
 * @property {string[]} files The paths of its files, its own first.
 * @property {string} input The name of an example.
 * @property {string} arguments
 * @property {string | null} format The format that its input must have.
 * @property {boolean} steps Whether it is a stepper for programs.
 */

/**
 * What the playground offers.
 * @typedef {object} Catalogue
 * @property {Lesson[]} lessons
 * @property {Record<string, string>} files
 * @property {{name: string, text: string, format: string, stepper?: string, grammar?: string,
 *   rule?: string}[]} examples
 * @property {string[]} formats
 * @property {string[]} course The file of each exercise.
 * @property {[title: string, rows: [form: string, meaning: string][]][]} help
 * @property {{bytes: number, seconds: number, mebibytes: number}} limits
 * @property {string | null} engine Gzipped WebAssembly in Base64, or null if a server answers.
 */

export {};
