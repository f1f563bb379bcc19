// Ways to hand a run on: a link, a picture and a page.

import {fill, html} from "../frame/dom.js";
import {ask} from "./engine.js";

/**
 * @param {() => import("../types.js").Settings} request What is on show, with its title and step.
 */
export function sharingRow(request) {
  const status = html("span", {class: "aside", role: "status"});

  const copy = async () => {
    try {
      await navigator.clipboard.writeText(location.href);
      fill(status, "Copied.");
    } catch {
      fill(status, "Copy it from the address bar.");
    }
  };

  // A link to a file on someone else's disk cannot be followed. All that it holds is after the `#`,
  // so it can be pasted here.
  const input = () => {
    const held = /#\S*mode=\S*/.exec(link.value)?.[0];
    fill(status, !held && link.value && "That is no link to a playground.");
    if (held) [location.hash, link.value] = [held, ""];
  };
  const link = html("input", {"aria-label": "Open a link", placeholder: "Paste a link", input});

  /** @type {(want: string, extension: string, type: string) => HTMLElement} */
  const download = (want, extension, type) => {
    const click = async () => {
      const asked = request();
      /** @type {{kind: "file", text: string} | import("../types.js").Refusal} */
      const answer = await ask({...asked, want});
      if (answer.kind === "error") return fill(status, `No ${want}: ${answer.error.message}`);
      const href = URL.createObjectURL(new Blob([answer.text], {type}));
      html("a", {href, download: `${asked.title.replace(/\.\w+$/, "")}.${extension}`}).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    };
    const label = `Download the ${want}`;
    return html(
      "button",
      {"aria-label": label, title: label, click},
      `↓ ${want[0].toUpperCase()}${want.slice(1)}`,
    );
  };

  const element = html(
    "div",
    {class: "row"},
    html("button", {click: copy}, "Copy link"),
    link,
    download("picture", "svg", "image/svg+xml"),
    download("page", "html", "text/html"),
    status,
  );
  return {element, clear: () => fill(status)};
}
