// Help with typing code in an editor: indentation, closing brackets, and toggling comments.

const INDENT = "  ";
/** @type {Record<string, string>} */
const CLOSERS = {"(": ")", "[": "]", "{": "}", '"': '"', "`": "`"};

/**
 * Replaces a part of the text as if it were typed, so that it can be undone.
 * @param {HTMLTextAreaElement} box
 * @param {[number, number]} part
 * @param {string} text
 * @param {number} caret Where the caret goes, as an offset in `text`.
 */
export function typeInto(box, [start, end], text, caret = text.length) {
  box.setSelectionRange(start, end);
  document.execCommand(text ? "insertText" : "delete", false, text);
  box.setSelectionRange(start + caret, start + caret);
}

/**
 * Handles the keys of a box. Tab indents only after the user has typed or clicked in it, so someone
 * who tabs through the page is not trapped. After Escape, Tab moves the focus again.
 * @param {HTMLTextAreaElement} box
 * @param {() => boolean} isCode Whether the box has a script or a program now, and no tree.
 */
export function helpWithTyping(box, isCode) {
  const holdTab = (/** @type {boolean} */ on) => box.classList.toggle("holds-tab", on && isCode());
  box.addEventListener("input", () => holdTab(true));
  box.addEventListener("click", () => holdTab(true));
  box.addEventListener("blur", () => holdTab(false));
  box.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.isComposing) return;
    if (event.key === "Escape") return void holdTab(false);
    // AltGr, which some keyboards need for brackets, counts as Ctrl and Alt.
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (isCommand && event.key === "/" && isCode()) toggleComment(box);
    else if (isCommand || !isCode()) return;
    else if (event.key === "Tab" && box.classList.contains("holds-tab"))
      indent(box, event.shiftKey);
    else if (!typeKey(box, event.key)) return;
    event.preventDefault();
  });
}

/**
 * Deals with Enter, Backspace, brackets and quotes. It gives false for a key that it leaves alone.
 * @type {(box: HTMLTextAreaElement, key: string) => boolean}
 */
function typeKey(box, key) {
  const {value, selectionStart: start, selectionEnd: end} = box;
  const line = value.slice(lineStart(value, start), start);
  const [before, after] = [line.at(-1) ?? "", value[end] ?? ""];
  const isInPair = start === end && after !== "" && CLOSERS[before] === after;
  // The caret is in a string, a template or a comment if the line so far ends in an open one.
  const isInText = /^[^"`]*(("[^"]*"|`[^`]*`)[^"`]*)*(["`][^"`]*|\/\/.*)$/.test(line.slice(-500));
  if (key === "Enter") {
    const margin = `\n${/^ */.exec(line)?.[0]}`;
    const inner = /[({[] *$/.test(line) ? margin + INDENT : margin;
    typeInto(box, [start, end], inner + (isInPair && inner !== margin ? margin : ""), inner.length);
  } else if (key === "Backspace" && isInPair) {
    typeInto(box, [start - 1, end + 1], "");
  } else if (start === end && key === after && Object.values(CLOSERS).includes(key)) {
    box.setSelectionRange(end + 1, end + 1);
  } else if (
    Object.hasOwn(CLOSERS, key) &&
    start === end &&
    !isInText &&
    /^[\s)\]};,]?$/.test(after)
  ) {
    typeInto(box, [start, end], key + CLOSERS[key], 1);
  } else if (key === "}" && /^ {2,}$/.test(line)) {
    typeInto(box, [start - INDENT.length, end], key);
  } else {
    return false;
  }
  return true;
}

/** @type {(box: HTMLTextAreaElement, isBack: boolean) => void} */
function indent(box, isBack) {
  changeLines(box, (lines) =>
    lines.map((line) => (isBack ? line.replace(/^ {1,2}/, "") : INDENT + line)),
  );
}

/** @param {HTMLTextAreaElement} box */
function toggleComment(box) {
  changeLines(box, (lines) =>
    lines.every((line) => /^\s*(\/\/|$)/.test(line))
      ? lines.map((line) => line.replace(/\/\/ ?/, ""))
      : lines.map((line) => line.replace(/(?=\S)/, "// ")),
  );
}

/**
 * Replaces the lines that the selection touches.
 * @type {(box: HTMLTextAreaElement, change: (lines: string[]) => string[]) => void}
 */
function changeLines(box, change) {
  const {value, selectionStart: start, selectionEnd: end} = box;
  const first = lineStart(value, start);
  const last = `${value}\n`.indexOf("\n", Math.max(start, end - 1));
  const text = change(value.slice(first, last).split("\n")).join("\n");
  if (text === value.slice(first, last)) return;
  typeInto(box, [first, last], text, Math.max(0, text.length - (last - start)));
  if (start < end) box.setSelectionRange(first, first + text.length);
}

/** @type {(text: string, offset: number) => number} */
function lineStart(text, offset) {
  return text.slice(0, offset).lastIndexOf("\n") + 1;
}
