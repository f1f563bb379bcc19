// The Web Worker that runs the engine in the playground as one file. Its first message is the
// compiled WebAssembly module, and each later one a request. It calls the exports of `web/engine.rs`.

/** @typedef {{memory: WebAssembly.Memory, buffer(length: number): number, answer(): number}} Exports */

/** The worker is made from this function's source text, so it can use no name from outside. */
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
        exhausted: /unreachable|memory$|allocate/i.test(String(error)) ? "memory" : "stack",
      });
    }
  };
}
