// The playground's entry point. On one side is one of three forms (learn, walk or step), and on the
// other the player for that form's run.
//
// Each change to a form goes through `changes` to `rerun`, which writes the form into the address
// after the `#`, and then to `run`, which asks the engine and shows its answer. A link is such an
// address, and `followLink` fills the form from it.

import {failureView, fragment, html, setFragment} from "../frame/dom.js";
import {showRecording, themeButton} from "../viewer.js";
import {nameTheControls} from "./advice.js";
import {CourseForm} from "./course-form.js";
import {ask} from "./engine.js";
import {exerciseIn} from "./exercise.js";
import {helpPanel} from "./help.js";
import {ReportView} from "./report.js";
import {sharingRow} from "./sharing.js";
import {StepForm} from "./step-form.js";
import {WalkForm} from "./walk-form.js";

/** @typedef {"learn" | "walk" | "step"} Mode */

/** Half-typed text is mostly wrong, so its error waits for a pause in the typing. */
const TYPING_PAUSE_MS = 500;
/** @type {[Mode, string][]} */
const MODES = [
  ["learn", "Learn"],
  ["walk", "Walk a tree"],
  ["step", "Step a program"],
];

/** @type {Mode} */
let mode = "walk";
/** @type {import("../types.js").Answer | undefined} The engine's latest answer. */
let onShow;
/** The seed for random choices. It is part of a link, so that the link repeats the run. */
let seed = "";
/** Aborts the request that is under way when a newer one replaces it. */
let running = new AbortController();
let lastRunMs = 0;
let player = {stop() {}, play() {}};
/** The failing test whose walk is played, or "*" for the first, or "" for the form's own tree. */
let playedTest = "";
/** The step that the user was at when they began to edit. Each new run returns to it if it can. */
let wantedStep = 0;
/** The step that the latest run opened at, which is earlier if that run has fewer steps. */
let shownStep = 0;
/** Settles when the key box's latest operation is on show. */
let keysShown = Promise.resolve();
/** @type {typeof onShow} The answer to the key box's latest operation. */
let keysAnswer;

/** The value of `playedTest` until a test is picked. */
const defaultTest = () => (mode === "learn" ? "*" : "");

/** @type {import("./menus.js").Changes} */
const changes = {
  typed: () => {
    if (position() !== shownStep) wantedStep = position();
    // Someone who changes the tree wants to see that tree.
    const isInScript = document.activeElement === [...forms[mode].editors.values()][0].box;
    playedTest = isInScript ? playedTest || defaultTest() : "";
    rerun(wantedStep, TYPING_PAUSE_MS);
  },
  picked: (replace) => {
    // The browser's Back button brings back what is replaced.
    history.pushState(null, "", location.href);
    replace();
    playedTest = defaultTest();
    rerun();
  },
  continued: (replace) => {
    // A key that is typed while the last one is still being run waits for that tree.
    keysShown = keysShown.then(async () => {
      const goesOn = (onShow === keysAnswer || position() > 0) && !onShow?.error;
      const wasAsking = quizButton()?.ariaPressed === "true";
      history.pushState(null, "", location.href);
      replace(goesOn && onShow?.kind === "steps" ? onShow.frames.at(-1)?.program : undefined);
      await rerun();
      keysAnswer = onShow;
      if (wasAsking && quizButton()) quizButton()?.click();
      else if (!onShow?.error) play();
    });
  },
};
const forms = {
  learn: new CourseForm(changes, (settings) =>
    changes.picked(() => {
      mode = "walk";
      forms.walk.restore(settings);
    }),
  ),
  walk: new WalkForm(changes),
  step: new StepForm(changes),
};
const tabs = MODES.map(([name, label]) =>
  html("button", {click: () => changes.picked(() => (mode = name))}, label),
);
const results = html("main", {class: "viewer"});
const sharing = sharingRow(() => ({...request(), title: forms[mode].title, step: stepOnShow()}));
const report = new ReportView(async (test) => {
  playedTest = test;
  await rerun();
  if (test) play();
});

function request() {
  const draft = mode === "learn" ? forms.learn.script.text : "";
  return {mode, ...forms[mode].settings, seed, show: "steps", test: playedTest, draft};
}

/** The index of the frame on show, which the player keeps in the address. */
function position() {
  return Number(fragment().get("step")) || 0;
}

/** The number of the step on show, which is not its position if only some steps are shown. */
function stepOnShow() {
  if (onShow?.kind !== "steps") return "";
  const view = onShow.views.find(({steps}) => steps === fragment().get("steps"));
  const {frames} = [onShow, ...onShow.others][view?.run ?? 0];
  return String((frames[position()] ?? frames.at(-1))?.number ?? 0);
}

function quizButton() {
  return [...results.querySelectorAll("button")].find(({textContent}) => textContent === "Quiz");
}

/** On a phone the player is under the form, so the page scrolls to it. */
function revealPicture() {
  const picture = results.querySelector(".stage")?.getBoundingClientRect();
  if (picture && picture.top > innerHeight / 3) results.scrollIntoView();
}

function play() {
  player.play();
  revealPicture();
}

/** Puts the form in the address with a new seed, runs it, and opens the player at `step`. */
function rerun(step = 0, pause = 0) {
  seed = String(Math.floor(Math.random() * 1e6));
  [wantedStep, shownStep] = [step, step];
  const settings = [
    ...Object.entries({mode, ...forms[mode].settings, seed}),
    ...[...fragment()].filter(([name]) => ["steps", "notation"].includes(name)),
    ...(step ? [["step", String(step)]] : []),
  ];
  setFragment(Object.fromEntries(settings), new URLSearchParams());
  return run(pause);
}

/**
 * Asks the engine to run the form, and shows the answer unless a newer run has started.
 * @param {number} pause How long an error waits before it is shown. It is 0 unless the user types.
 */
async function run(pause) {
  MODES.forEach(([name], index) => {
    [forms[name].element.hidden, tabs[index].ariaPressed] = [name !== mode, String(name === mode)];
  });
  introduction.hidden = mode !== "walk";
  running.abort();
  const {signal} = (running = new AbortController());
  const [paused, step] = [new Promise((resolve) => setTimeout(resolve, pause)), position()];
  sharing.clear();
  results.ariaBusy = "true";
  // A quick run follows each key, and a slow one waits for the pause.
  if (lastRunMs > 2 * TYPING_PAUSE_MS) await paused;
  const start = performance.now();
  /** @type {import("../types.js").Answer} */
  const answer = await ask(request(), signal);
  if (signal.aborted) return;
  const isEmpty =
    answer.kind === "error" || (answer.kind === "steps" && !answer.frames.length && answer.error);
  if (isEmpty) await paused;
  if (signal.aborted) return;
  if (!isEmpty) lastRunMs = performance.now() - start;

  results.ariaBusy = "false";
  nameTheControls(answer);
  player.stop();
  report.show(answer, forms[mode].editors);
  if (mode === "learn") forms.learn.judge(answer.tests ?? []);
  if (isEmpty && answer.error && pause && results.querySelector(".player")) dim(answer.error);
  else show(answer, step);
  onShow = answer;
}

/** @type {(answer: import("../types.js").Answer, step: number) => void} */
function show(answer, step) {
  if (step) setFragment({step: String(step)});
  const test = answer.tests?.find(({isPlayed}) => isPlayed);
  const title = test ? `The test “${test.name}”` : answer.kind !== "error" && answer.title;
  results.classList.remove("stale");
  player = showRecording(results, answer, [title && html("h1", {}, title)]);
  shownStep = position();
  const place = answer.error?.place;
  if (place) forms[mode].editors.get(place.file)?.mark([[place.line, "faulty"]]);
}

/**
 * Keeps the last picture, dimmed, and lays an error over it.
 * @param {import("../types.js").Failure} error
 */
function dim(error) {
  results.querySelector(":scope > .failure")?.remove();
  results.classList.add("stale");
  for (const part of results.querySelectorAll(":scope > *")) part.setAttribute("inert", "");
  results.append(failureView(error));
}

/**
 * Marks in the editor the lines of the script that ran at the player's step.
 * @param {Event} event
 */
function markLines(event) {
  if (mode === "step" || !(event instanceof CustomEvent)) return;
  const own = /** @type {import("../types.js").Line[]} */ (event.detail).filter(
    ([file]) => file === 0,
  );
  forms[mode].script.mark(own.map(([, line, acted]) => [line, acted ? "ran acted" : "ran"]));
}

/**
 * Fills a form from the address, and runs it. A script that holds an exercise opens in "Learn",
 * unless it is the script that this tab is editing.
 */
function followLink() {
  const link = Object.fromEntries(fragment());
  if (!link.mode) return rerun(position());
  const isExercise = exerciseIn(link.script ?? "") && link.format !== "grammar";
  const isNew = link.script !== forms.walk.script.text;
  mode =
    link.mode === "step"
      ? "step"
      : isExercise && (link.mode === "learn" || isNew)
        ? "learn"
        : "walk";
  [seed, playedTest] = [link.seed ?? "", defaultTest()];
  forms[mode].restore(link);
  run(0);
}

/** The address holds only the form on show, so the tab's storage keeps the others for a reload. */
function keepAcrossReloads() {
  try {
    const kept = JSON.parse(sessionStorage.getItem("sitta") ?? "{}");
    for (const name of /** @type {const} */ (["walk", "step"]))
      if (kept[name]) forms[name].restore(kept[name]);
    addEventListener("pagehide", () => {
      const walk = {grammar: forms.walk.grammar.text, ...forms.walk.settings};
      sessionStorage.setItem("sitta", JSON.stringify({walk, step: forms.step.settings}));
    });
  } catch {
    // The browser gives the page no storage.
  }
}

const again = html(
  "button",
  {title: "Run again, with new chances", "aria-label": "Run again", click: () => rerun()},
  "↻",
);
const help = helpPanel();
const bar = html(
  "header",
  {},
  html("h1", {}, "Sitta"),
  themeButton(),
  html("div", {class: "tools"}, tabs, help.button, again),
);
const introduction = html(
  "p",
  {},
  "A walk is a script that runs at each node as it moves over a tree. “Learn” shows how.",
);
const formElements = MODES.map(([name]) => forms[name].element);
const sidebar = html("aside", {}, bar, introduction, formElements, report.element, sharing.element);
document.body.append(html("div", {class: "playground"}, sidebar, results, help.element));
document.addEventListener("ran", markLines);
results.addEventListener(
  "click",
  ({target}) => target instanceof Element && target.closest(".player") && revealPicture(),
);
addEventListener("hashchange", followLink);
keepAcrossReloads();
followLink();
