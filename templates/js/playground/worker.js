// Runs the module apart from the page, which so stays alive whatever the program does.

/**
 * @typedef {object} Exports See `wasm/src/lib.rs`.
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {() => number} answer
 * @property {() => number} length
 */

/** @type {Exports | undefined} */
let library;

/**
 * @param {Exports} library
 * @param {unknown} question
 */
function ask({ memory, reserve, answer, length }, question) {
  const bytes = new TextEncoder().encode(JSON.stringify(question));
  // A call may grow the memory and so replace its buffer. Addresses are unsigned.
  const input = reserve(bytes.length) >>> 0;
  new Uint8Array(memory.buffer).set(bytes, input);
  const output = answer() >>> 0;
  return JSON.parse(new TextDecoder().decode(new Uint8Array(memory.buffer, output, length())));
}

self.addEventListener("message", ({ data: { module, question } }) => {
  try {
    library ??= /** @type {Exports} */ (/** @type {unknown} */ (new WebAssembly.Instance(module).exports));
    self.postMessage(ask(library, question));
  } catch (error) {
    // It stopped in mid-call, so its memory cannot be trusted.
    library = undefined;
    const limit = error instanceof WebAssembly.RuntimeError ? "memory" : "stack";
    self.postMessage({ error: `this program is past the limit of the browser's ${limit}; the command line has more` });
  }
});
