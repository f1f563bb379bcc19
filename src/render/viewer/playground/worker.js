// The engine's side of the page without a server. `web/engine.rs` is what it calls.

/** @typedef {{memory: WebAssembly.Memory, buffer(length: number): number, answer(): number}} Exports */

/** A worker runs this function's text, so it can use nothing outside it. */
export function work() {
  /** @type {Promise<WebAssembly.Instance>} */
  let instance;
  onmessage = async ({data}) => {
    if (typeof data !== "string") {
      instance = WebAssembly.instantiate(/** @type {WebAssembly.Module} */ (data), {
        page: {now: Date.now},
      });
      return;
    }
    try {
      const {memory, buffer, answer} = /** @type {Exports} */ ((await instance).exports);
      // Asking for the buffer may move the memory, so it comes first.
      const bytes = (/** @type {number} */ length, start = buffer(length)) =>
        new Uint8Array(memory.buffer, start, length);
      const request = new TextEncoder().encode(data);
      bytes(request.length).set(request);
      postMessage({
        answer: new TextDecoder().decode(bytes(answer())),
        memory: memory.buffer.byteLength,
      });
    } catch (error) {
      // Rust aborts with `unreachable` when it gets no more memory.
      postMessage({
        spent: /unreachable|memory$|allocate/i.test(String(error)) ? "memory" : "stack",
      });
    }
  };
}
