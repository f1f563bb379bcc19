// Sends requests to the engine. Under `sitta serve` the engine is the server that sent the page.
// In the playground as one file it is WebAssembly, which runs in a Web Worker (`worker.js`).

import {unpacked} from "../frame/dom.js";
import {catalogue} from "./catalogue.js";
import {work} from "./worker.js";

/** @typedef {import("../types.js").Refusal} Refusal */

/** The engine enforces the time limit itself. The page gives up on it this long after the limit. */
const GRACE_MS = 1500;
/** WebAssembly never gives memory back, so a worker that has taken this much is replaced. */
const KEPT_BYTES = 256 << 20;

/** @type {(status: "limit" | "rejected", message: string) => Refusal} */
function refusal(status, message) {
  return {kind: "error", error: {status, message, place: null}};
}

/** @type {(body: string, signal: AbortSignal) => Promise<unknown>} */
async function askServer(body, signal) {
  try {
    return await (await fetch("/run", {method: "POST", body, signal})).json();
  } catch {
    return refusal(
      "rejected",
      "the playground's server does not answer; is `sitta serve` still running?",
    );
  }
}

/** @param {string} base64 */
async function compiled(base64) {
  return WebAssembly.compile(await unpacked(base64, "gzip").arrayBuffer());
}

/** Runs one request at a time, in a worker that is replaced whenever it cannot go on. */
class WorkerEngine {
  #source = URL.createObjectURL(new Blob([`(${work})()`], {type: "text/javascript"}));
  /** @type {Worker | null} */
  #worker = null;

  /** @param {Promise<WebAssembly.Module>} module */
  constructor(module) {
    this.module = module;
  }

  /** @type {(body: string, signal: AbortSignal) => Promise<unknown>} */
  async ask(body, signal) {
    const module = await this.module;
    if (signal.aborted) return null;
    if (!this.#worker) (this.#worker = new Worker(this.#source)).postMessage(module);
    const worker = this.#worker;
    /** @type {{answer?: string, memory?: number, exhausted?: string}} */
    const {answer, memory, exhausted} = await new Promise((resolve, reject) => {
      [worker.onmessage, worker.onerror] = [({data}) => resolve(data), reject];
      signal.addEventListener("abort", () => resolve({}));
      worker.postMessage(body);
    });
    if (!answer || Number(memory) > KEPT_BYTES) {
      worker.terminate();
      this.#worker = null;
    }
    if (answer) return JSON.parse(answer);
    const limit =
      exhausted === "memory"
        ? `${catalogue.limits.mebibytes} MiB of memory`
        : "the browser's stack; the command line goes deeper";
    return refusal("limit", `stopped at the limit of ${limit}`);
  }
}

const workerEngine = catalogue.engine ? new WorkerEngine(compiled(catalogue.engine)) : null;
/** @type {Promise<unknown>} The answer to the latest request, which the next one waits for. */
let lastAsked = Promise.resolve();

/**
 * Asks the engine. Requests are answered one at a time, in order. A caller that has aborted
 * `withdrawn` must ignore the answer.
 * @template Answer
 * @param {Record<string, string>} request
 * @param {AbortSignal} [withdrawn]
 * @returns {Promise<Answer | Refusal>}
 */
export function ask(request, withdrawn) {
  const [body, {bytes, seconds}] = [JSON.stringify(request), catalogue.limits];
  const answer = lastAsked.then(async () => {
    if (new Blob([body]).size > bytes) return tooLarge();
    const late = AbortSignal.timeout(seconds * 1000 + GRACE_MS);
    const signal = AbortSignal.any([late, withdrawn ?? late]);
    const answer = await (workerEngine?.ask(body, signal) ?? askServer(body, signal)).catch(() =>
      refusal(
        "rejected",
        "this browser does not run WebAssembly in a worker here; try opening the file in another",
      ),
    );
    return late.aborted
      ? refusal("limit", `stopped at the playground's limit of ${seconds} seconds`)
      : answer;
  });
  lastAsked = answer;
  return /** @type {Promise<Answer | Refusal>} */ (answer);
}

export function tooLarge() {
  const limit = `the playground's limit of ${catalogue.limits.bytes >> 10} KiB`;
  return refusal("rejected", `this text is past ${limit}; use the command line for it`);
}
