// The playground: a form on one side, and on the other the player for what it holds.
// The address holds the form on show, and the tab's storage holds both.

import {fragment, html, setFragment} from "../frame/dom.js";
import {ask} from "./engine.js";
import {sharingRow} from "./sharing.js";
import {StepForm} from "./step-form.js";
import {WalkForm} from "./walk-form.js";
import {showRecording, themeButton} from "../viewer.js";

/** Half-typed text is mostly wrong, so its error waits for a pause in the typing. */
const TYPING_PAUSE_MS = 500;

/** @type {"walk" | "step"} */
let mode = "walk";
/** @type {import("../types.js").Recording | undefined} */
let onShow;
let [seed, running, lastRunMs] = ["", new AbortController(), 0];
let player = {stop() {}, play() {}};
/** Settles when the latest run is on show. */
let shown = Promise.resolve();

/** @type {import("./menus.js").Changes} */
const changes = {
  typed: (keepsStep) => rerun(keepsStep ? Number(fragment().get("step")) : 0, TYPING_PAUSE_MS),
  picked: (replace) => {
    // The browser's Back button brings back what is replaced.
    history.pushState(null, "", location.href);
    replace();
    rerun();
  },
  continued: (replace) => {
    // A key that is typed while the last one is still being run waits for that tree.
    shown = shown.then(async () => {
      const hasBegun = Number(fragment().get("step")) > 0;
      const tree = onShow?.kind === "steps" && hasBegun && !onShow.error ? onShow.frames.at(-1) : undefined;
      history.pushState(null, "", location.href);
      replace(tree?.program);
      await rerun(1);
      player.play();
    });
  },
};
const forms = {walk: new WalkForm(changes), step: new StepForm(changes)};
const tabs = {
  walk: html("button", {click: () => changes.picked(() => (mode = "walk"))}, "Walk a tree"),
  step: html("button", {click: () => changes.picked(() => (mode = "step"))}, "Step a program"),
};
const results = html("main", {class: "viewer"});
const sharing = sharingRow(() => ({...request(), title: forms[mode].title, step: stepOnShow()}));

function request() {
  return {mode, ...forms[mode].settings, seed, show: "steps"};
}

/** The number of the step on show, which is not its position if only some steps are shown. */
function stepOnShow() {
  if (onShow?.kind !== "steps") return "";
  const view = onShow.views.find(({steps}) => steps === fragment().get("steps"));
  const {frames} = [onShow, ...onShow.others][view?.run ?? 0];
  return String((frames[Number(fragment().get("step"))] ?? frames.at(-1))?.number ?? 0);
}

/** Runs the form anew, with new chances, and puts it in the address. It is shown at `position`. */
function rerun(position = 0, pause = 0) {
  seed = String(Math.floor(Math.random() * 1e6));
  const kept = ["steps", "notation"];
  const settings = [
    ...Object.entries({mode, ...forms[mode].settings, seed}),
    ...[...fragment()].filter(([name]) => kept.includes(name)),
    ...(position ? [["step", String(position)]] : []),
  ];
  setFragment(Object.fromEntries(settings), new URLSearchParams());
  return run(pause);
}

/** @param {number} pause How long an error waits. */
async function run(pause) {
  for (const name of /** @type {const} */ (["walk", "step"])) {
    [forms[name].element.hidden, tabs[name].ariaPressed] = [name !== mode, String(name === mode)];
  }
  running.abort();
  const {signal} = (running = new AbortController());
  const after = (/** @type {number} */ ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const [paused, step] = [after(pause), fragment().get("step")];
  sharing.clear();
  results.ariaBusy = "true";
  // A quick run follows each key, and a slow one waits for the pause.
  if (lastRunMs > 2 * TYPING_PAUSE_MS) await paused;
  const start = performance.now();
  /** @type {import("../types.js").Recording} */
  const recording = await ask(request(), signal);
  if (signal.aborted) return;
  if (recording.kind === "error") await paused;
  if (signal.aborted) return;

  results.ariaBusy = "false";
  forms[mode].editors.forEach((editor) => editor.mark([]));
  player.stop();
  if (step) setFragment({step});
  const title = recording.kind !== "error" && recording.title;
  [onShow, player] = [recording, showRecording(results, recording, [title && html("h1", {}, title)])];
  const place = recording.error?.place;
  if (place) forms[mode].editors.get(place.file)?.mark([[place.line, "faulty"]]);
  if (recording.kind !== "error") lastRunMs = performance.now() - start;
}

/** @param {Event} event The player has shown these lines as run. */
function markLines(event) {
  /** @type {import("../types.js").Line[]} */
  const lines = event instanceof CustomEvent && mode === "walk" ? event.detail : [];
  const own = lines.filter(([file]) => file === 0);
  forms.walk.script.mark(own.map(([, line, acted]) => [line, acted ? "ran acted" : "ran"]));
}

function followLink() {
  const link = Object.fromEntries(fragment());
  if (!link.mode) return rerun(Number(link.step) || 0);
  [mode, seed] = [link.mode === "step" ? "step" : "walk", link.seed ?? ""];
  forms[mode].restore(link);
  run(0);
}

/** A browser may have no storage for the page, and then the address is all that a reload keeps. */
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
    // Nothing was kept.
  }
}

const again = html(
  "button",
  {title: "Run again, with new chances", "aria-label": "Run again", click: () => rerun()},
  "↻",
);
const bar = html(
  "header",
  {},
  html("h1", {}, "Sitta"),
  themeButton(),
  html("div", {class: "tools"}, tabs.walk, tabs.step, again),
);
const sidebar = html("aside", {}, bar, forms.walk.element, forms.step.element, sharing.element);
document.body.append(html("div", {class: "playground"}, sidebar, results));
document.addEventListener("ran", markLines);
addEventListener("hashchange", followLink);
keepAcrossReloads();
followLink();
