// The playground: editors on one side, and on the other the player for what they hold.

import {fill, fragment, html, pageData, setFragment} from "../frame/dom.js";
import {Editor} from "./editor.js";
import {showRecording, themeButton} from "../viewer.js";

const TYPING_PAUSE_MS = 500;

/** @type {import("../types.js").Catalogue} */
const catalogue = pageData();
const walks = catalogue.walks.filter((walk) => !walk.steps);
const steppers = catalogue.walks.filter((walk) => walk.steps);

/** @type {number | undefined} */
let waiting;
let [mode, latestRequest, stopPlayer] = ["walk", 0, () => {}];

const script = new Editor("Script", edited);
const tree = new Editor("Tree", edited);
const program = new Editor("Program", edited);
const argumentBox = html("input", {
  "aria-label": "Arguments",
  placeholder: "key=7; other=x",
  input: edited,
});
const walkMenu = menu(
  "Predefined walk",
  walks.map(({name}) => name),
  pickWalk,
);
const treeMenu = menu("Example tree", examples(false), (name) => pickExample(name, tree));
const formatMenu = menu("Format", ["any format", ...catalogue.formats], () => {});
const programMenu = menu("Example program", examples(true), (name) => pickExample(name, program));
const stepperMenu = menu(
  "Stepper",
  steppers.map(({name}) => name),
  () => {},
);
const results = html("main", {class: "viewer"});
const copied = html("span", {class: "aside", role: "status"});

const forms = {
  walk: html(
    "div",
    {class: "form"},
    html("div", {class: "row"}, html("h2", {}, "Walk"), walkMenu, argumentBox),
    script.element,
    html("div", {class: "row"}, html("h2", {}, "Tree"), treeMenu, formatMenu),
    tree.element,
  ),
  step: html(
    "div",
    {class: "form"},
    html("div", {class: "row"}, html("h2", {}, "Program"), programMenu, stepperMenu),
    program.element,
  ),
};
const tabs = {
  walk: html("button", {click: () => switchTo("walk")}, "Walk a tree"),
  step: html("button", {click: () => switchTo("step")}, "Step a program"),
};

/** @param {boolean} programs */
function examples(programs) {
  return catalogue.examples
    .filter(({stepper}) => Boolean(stepper) === programs)
    .map(({name}) => name);
}

/**
 * @param {string} label
 * @param {string[]} names
 * @param {(name: string) => void} pick
 */
function menu(label, names, pick) {
  const change = () => {
    pick(select.value);
    run(true);
  };
  const select = html(
    "select",
    {"aria-label": label, title: label, change},
    names.map((name) => html("option", {}, name)),
  );
  return select;
}

/** @param {string} name */
function pickWalk(name) {
  const walk = walks.find((each) => each.name === name);
  walkMenu.value = name;
  script.text = walk?.text.split(/\n+test "/)[0] ?? "";
  argumentBox.value = walk?.parameters.map((parameter) => `${parameter}=7`).join("; ") ?? "";
  const suited = catalogue.examples.find(({format}) => format === walk?.format);
  if (suited && formatMenu.value !== suited.format) pickExample(suited.name, tree);
}

/**
 * @param {string} name
 * @param {Editor} editor
 */
function pickExample(name, editor) {
  const example = catalogue.examples.find((each) => each.name === name);
  if (!example) return;
  editor.text = example.text;
  if (editor === tree) {
    [treeMenu.value, formatMenu.value] = [
      name,
      example.format === "term" ? "any format" : example.format,
    ];
  } else {
    programMenu.value = name;
    const suits = steppers.some(
      (stepper) => stepper.name === stepperMenu.value && stepper.format === example.format,
    );
    if (!suits) stepperMenu.value = example.stepper ?? "";
  }
}

/**
 * What a run needs, which is also what a link holds.
 * @returns {Record<string, string>}
 */
function settings() {
  if (mode === "step") return {mode, using: stepperMenu.value, input: program.text};
  return {
    mode,
    name: walkMenu.value,
    script: script.text,
    arguments: argumentBox.value,
    format: formatMenu.value,
    input: tree.text,
  };
}

function followLink() {
  const link = fragment();
  const set = (/** @type {string} */ name, /** @type {(text: string) => void} */ take) =>
    link.has(name) && take(link.get(name) ?? "");
  mode = link.get("mode") === "step" ? "step" : "walk";
  set("name", (name) => (walkMenu.value = name));
  set("script", (text) => (script.text = text));
  set("arguments", (text) => (argumentBox.value = text));
  set("format", (name) => (formatMenu.value = name));
  set("using", (name) => (stepperMenu.value = name));
  set("input", (text) => ((mode === "step" ? program : tree).text = text));
  run(false);
}

/** @param {string} chosen */
function switchTo(chosen) {
  mode = chosen;
  run(true);
}

function edited() {
  clearTimeout(waiting);
  waiting = setTimeout(() => run(true), TYPING_PAUSE_MS);
}

/** @param {boolean} fromStart Whether the position in the address is out of date. */
async function run(fromStart) {
  clearTimeout(waiting);
  for (const name of /** @type {const} */ (["walk", "step"])) {
    [forms[name].hidden, tabs[name].ariaPressed] = [name !== mode, String(name === mode)];
  }
  const [request, sent] = [++latestRequest, settings()];
  const switches = [...fragment()].filter(([name]) => name === "steps" || name === "notation");
  if (fromStart) history.replaceState(null, "", location.pathname);
  setFragment({...sent, ...Object.fromEntries(switches)});
  fill(copied);
  results.ariaBusy = "true";
  const recording = await record(sent);
  if (request !== latestRequest) return;
  results.ariaBusy = "false";
  stopPlayer();
  stopPlayer = showRecording(results, recording, []);
  const place = recording.error?.place;
  script.mark(place?.file === "script" ? place.line : 0);
  (mode === "step" ? program : tree).mark(place?.file === "input" ? place.line : 0);
}

/**
 * @param {Record<string, string>} request
 * @returns {Promise<import("../types.js").Recording>}
 */
async function record(request) {
  const body = JSON.stringify(request);
  let message = "this text is past the playground's limit of 256 KiB; use the command line for it";
  if (new Blob([body]).size <= 256 * 1024) {
    try {
      return await (await fetch("/run", {method: "POST", body})).json();
    } catch {
      message = "the playground's server does not answer; is `sitta serve` still running?";
    }
  }
  return {kind: "error", error: {status: "rejected", message, place: null}};
}

async function copyLink() {
  setFragment(settings());
  const done = await navigator.clipboard.writeText(location.href).then(
    () => true,
    () => false,
  );
  fill(copied, done ? "Copied." : "Copy it from the address bar.");
}

const bar = html(
  "header",
  {},
  html("h1", {}, "Sitta"),
  themeButton(),
  html("div", {class: "tools"}, tabs.walk, tabs.step),
);
const sharing = html("div", {class: "row"}, html("button", {click: copyLink}, "Copy link"), copied);
document.body.append(
  html(
    "div",
    {class: "playground"},
    html("aside", {}, bar, forms.walk, forms.step, sharing),
    results,
  ),
);
pickWalk("toString");
pickExample("arithmetic.tree", tree);
stepperMenu.value = "stepper";
pickExample("factorial.js", program);
addEventListener("hashchange", followLink);
followLink();
