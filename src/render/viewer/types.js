// The recordings that `../page` writes. This file is for the type checker, and is in no page.

/**
 * @typedef {object} Failure
 * @property {"stuck" | "limit" | "rejected"} status
 * @property {string} message
 * @property {{file: string, line: number, column: number, excerpt: string[]} | null} place
 *   The excerpt is the line at fault, cut before and after the fault.
 * @property {string[]} [calls] Those that were under way, the outermost first.
 */

/**
 * A caption, the indexes of the children, and their branches if those are not 1, 2, 3 and so on.
 * A node of a program also has the offsets of the children in its text, and the length of that.
 * Then come the colours of what it printed itself, by their offsets. Children come before their parents.
 * @typedef {[string, number[], number[]?, number[]?, number?, Colour[]?, Style?]} RecordedNode
 */

/**
 * What the walk's `emit style:` says of a node. Its label is the node's caption.
 * @typedef {{cells?: string[], colour?: string, note?: string, edge?: string, hidden?: true}} Style
 */

/** @typedef {[number, number, string]} Colour A start and an end, in UTF-16 units, and a name. */

/** @typedef {[number, number, boolean]} Line A file's index, a line, and whether it did more than test. */

/** @typedef {{name: string, text: string, colours: Colour[], isHelper: boolean}} ScriptFile Null if no line of it ran. */

/** @typedef {{depth: number, branches: number[]}} Jump Up to that depth, and down from there. */

/**
 * A queue or a stack: the path and the caption of its first nodes, and a note on any others.
 * @typedef {{name: string, cells: [number[], string][], rest: string | null}} Row
 */

/**
 * @typedef {object} Visit
 * @property {number} from
 * @property {number | null} to Null if the walk jumped, or stayed to end or to visit the node again.
 * @property {Jump} [jump]
 * @property {Row[]} [rows]
 * @property {Line | null} chosenAt Null if the body reached its end.
 * @property {string | null} ending Why the walk ended here.
 * @property {number | null} replacement
 * @property {string} output
 * @property {[string, string][]} state
 * @property {Line[]} lines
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
 * @property {string | null} value What it gives besides its output.
 * @property {Failure | null} error
 */

/** @typedef {[number, number]} Stretch Half open, and counted in Unicode scalar values. */

/**
 * @typedef {object} Step
 * @property {string} rule
 * @property {string} explanation
 * @property {string} kind "call", "library", "declaration", "breakpoint" or empty.
 * @property {Stretch | null} redex In the program before.
 * @property {Stretch[]} result
 * @property {number[]} path From the root to the redex.
 * @property {(number | Jump)[]} moves Those that the walk made since the last step.
 * @property {number[]} [premises] The numbers of the steps that it is concluded from.
 * @property {Line[]} [lines] Those that led to it in its visit, if the stepper has no printer.
 */

/**
 * @typedef {object} Frame
 * @property {number} number The steps that led to it.
 * @property {string} program
 * @property {number[][]} cuts For each of the `widths` that it does not fit, three numbers for each
 *   line break: the characters to keep since the last one, those to drop, and the indentation.
 * @property {[Stretch, string][]} folds Each with its caption.
 * @property {number | null} tree
 * @property {number} [size] The nodes of the whole program, if only a part of it is recorded.
 * @property {number[]} [pictures] The indexes in `details` of those that its step drew.
 * @property {[Stretch, number][]} names Each name that opens, and its index in `details`.
 * @property {string} output
 * @property {number} [code] The index in `details` of the pseudocode.
 * @property {number} [line] The line of that which its step is at.
 * @property {[string, string[]][]} [rows] Each with its name and its cells.
 * @property {string} [ask] The question for its step, and on the later lines a reason.
 * @property {number[]} [answer] The path to the answer, if that is not the redex.
 * @property {Step | null} step Null for the start, and if only calls are shown.
 */

/**
 * @typedef {object} Call
 * @property {string} call
 * @property {number | null} caller Its index.
 * @property {number} first The number of its first step.
 * @property {number} [last]
 * @property {string} [value]
 */

/**
 * @typedef {object} Run
 * @property {Frame[]} frames
 * @property {Call[]} calls Empty unless only calls are shown.
 * @property {string} output What was printed after the last step.
 * @property {number[]} pictures What was drawn after it.
 * @property {{frame: Frame, redex: Stretch | null} | null} halt The program that it was stuck in.
 * @property {string | null} value
 * @property {string[]} remarks
 * @property {Failure | null} error
 */

/**
 * A position of the switches. Run 0 is the recording itself, and run 1 the first of its `others`.
 * @typedef {{steps: "all" | "own" | "calls", notation: string | null, run: number}} View
 */

/**
 * @typedef {object} Runs
 * @property {"steps"} kind
 * @property {string | null} title
 * @property {RecordedNode[]} nodes
 * @property {(string | {svg: string})[]} details
 * @property {number[]} widths
 * @property {ScriptFile[] | null} files Only for a stepper with no printer, whose trees are drawn.
 * @property {View[]} views The one that was asked for comes first.
 * @property {Run[]} others
 */

/** @typedef {Runs & Run} StepsRecording */

/** @typedef {{kind: "error", error: Failure}} Refusal What kept a run from starting. */

/** @typedef {WalkRecording | StepsRecording | Refusal} Recording */

/**
 * @typedef {object} Verdict
 * @property {string} name That of the test.
 * @property {Failure | null} error
 * @property {[string, string] | null} [sides] What was expected, and what came.
 * @property {boolean} [canPlay] Whether the test ran a walk.
 * @property {boolean} [isPlayed] Whether the recording is of that walk.
 */

/**
 * What the playground gets for a run. A script that could not be checked has no lists.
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
 * A request may add `show` ("steps", if the script takes any), `test` (the failing one to play, or "*"
 * for the first) and `want`: "colours", "tidy", "completions" with the text `before` the caret, "page"
 * with a `title`, or "picture" with a `step`. Otherwise its answer is a recording.
 * @typedef {Record<string, string>} Settings
 */

/**
 * @typedef {object} Lesson
 * @property {string} topic
 * @property {string} name
 * @property {string} [summary]
 * @property {string[]} files The paths of its files, its own first.
 * @property {string} input The name of an example.
 * @property {string} arguments
 * @property {string | null} format The one that it needs.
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
 * @property {[string, [string, string][]][]} help Titles, each with rows of forms and their meaning.
 * @property {{bytes: number, seconds: number, mebibytes: number}} limits
 * @property {string | null} engine Gzipped WebAssembly in Base64, or null if a server answers.
 */

export {};
