// Builds elements, and reads the page's address and data. Strings always become text nodes, so
// nothing that a user wrote is ever parsed as HTML.

/** @typedef {Node | string | null | false} Content Null and false are left out. */
/** @typedef {Record<string, string | number | boolean | ((event: Event) => void)>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes A function is a listener, and false leaves the attribute out.
 * @param {(Content | Content[])[]} contents
 */
function filled(element, attributes, contents) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...contents);
  return element;
}

/**
 * Replaces what an element holds.
 * @param {Element} element
 * @param {(Content | Content[])[]} contents
 */
export function fill(element, ...contents) {
  element.replaceChildren();
  for (const content of contents.flat()) if (content) element.append(content);
}

/**
 * Makes an element: `html("button", {class: "fold", click: open}, "Show")`.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Content | Content[])[]} contents
 */
export function html(tag, attributes = {}, ...contents) {
  return filled(document.createElement(tag), attributes, contents);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Content | Content[])[]} contents
 */
export function svg(tag, attributes = {}, ...contents) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, contents);
}

/**
 * A box with a heading.
 * @param {string} name The panel's class.
 * @param {Content} heading
 * @param {Content[]} contents
 */
export function panel(name, heading, ...contents) {
  return html("section", {class: `panel ${name}`}, html("h2", {}, heading), contents);
}

/**
 * A box that is always as high as `largest` would be, so that what is under it does not jump.
 * An invisible copy of `largest` lies in the same cell of a grid as the element.
 * @param {string} name The box's class.
 * @param {HTMLElement} element
 * @param {Content[]} largest
 */
export function fixedHeightBox(name, element, largest) {
  const invisible = html("div", {"aria-hidden": "true"}, largest);
  return html("div", {class: `steady ${name}`}, element, invisible);
}

/**
 * A button that a click turns on or off.
 * @param {string} label
 * @param {(on: boolean) => void} changed
 * @param {boolean} pressed
 */
export function toggle(label, changed, pressed = false) {
  const click = () => {
    const on = button.ariaPressed !== "true";
    button.ariaPressed = String(on);
    changed(on);
  };
  const button = html("button", {"aria-pressed": String(pressed), click}, label);
  return button;
}

/**
 * Scrolls a box, and not the page, until the target in it shows.
 * @param {Element} box
 * @param {Element | Range | null | undefined} target
 */
export function reveal(box, target) {
  if (!target) return;
  const [outer, inner] = [box.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - Math.max(8, (outer.height - inner.height) / 2);
  }
  if (inner.left < outer.left || inner.right > outer.right) {
    box.scrollLeft += inner.left - outer.left - Math.max(8, (outer.width - inner.width) / 2);
  }
}

/** @param {import("../types.js").Failure} failure */
export function failureView({status, message, place, calls = []}) {
  const word = {stuck: "Stuck", limit: "Limit", rejected: "Rejected"}[status];
  const [before, fault, after] = place?.excerpt ?? [];
  return html(
    "div",
    {class: "failure", role: "alert"},
    html("p", {}, html("strong", {}, `✗ ${word}: `), message),
    place &&
      html("p", {class: "aside"}, `${place.file}, line ${place.line}, column ${place.column}`),
    place && html("pre", {}, before, html("mark", {}, fault || " "), after),
    calls.length > 0 && html("p", {class: "aside"}, "The calls under way, with the latest last:"),
    calls.length > 0 &&
      html(
        "ol",
        {class: "under-way"},
        calls.map((call) => html("li", {}, call)),
      ),
  );
}

/**
 * Decompresses data in Base64. It gives a `Response`, which can be read as JSON or as bytes.
 * @param {string} base64
 * @param {CompressionFormat} format
 */
export function unpacked(base64, format) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream(format)));
}

/** The settings in the address, after the `#`. */
export function fragment() {
  return new URLSearchParams(location.hash.slice(1));
}

/**
 * Writes settings into the address, with no new entry in the browser's history.
 * @param {Record<string, string>} settings
 * @param {URLSearchParams} all The settings to add them to.
 */
export function setFragment(settings, all = fragment()) {
  for (const [name, value] of Object.entries(settings)) all.set(name, value);
  try {
    history.replaceState(null, "", `#${all}`);
  } catch {
    // Some browsers refuse this when it comes too often, as it can from the slider.
  }
}

/** The JSON that the page came with. */
export function pageData() {
  return JSON.parse(document.getElementById("data")?.textContent ?? "null");
}
