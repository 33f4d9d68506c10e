// The two ways to the library: a WebAssembly module in a worker, and `whytype serve`.

/**
 * @typedef {import("./link.js").Question} Question
 * @typedef {object} Summary
 * @property {string} verdict
 * @property {string | null} type
 * @property {string | null} [value]
 * @property {import("./editor.js").Diagnostic[]} diagnostics
 * @typedef {object} Answer
 * @property {Summary | null} [summary]
 * @property {string | null} [markup]
 * @property {string | null} [error]
 * @property {import("./editor.js").Diagnostic[]} [book_errors]
 * @typedef {(question: Question) => Promise<Answer>} Engine A question that a later one overtakes may go unanswered.
 */

/**
 * @param {string} address Of the module.
 * @returns {Engine}
 */
export function inWorker(address) {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiled;
  /** @type {Worker | undefined} */
  let worker;
  let isBusy = false;
  return async (question) => {
    let module;
    try {
      // Compiling the stream would need the host to know the file's media type.
      module = await (compiled ??= fetchWell(address).then((reply) => reply.arrayBuffer()).then(WebAssembly.compile));
    } catch (error) {
      compiled = undefined;
      return { error: `the checker could not be loaded (${error})` };
    }
    if (isBusy) worker?.terminate();
    if (isBusy || !worker) worker = new Worker(new URL("worker.js", import.meta.url));
    const current = worker;
    isBusy = true;
    return new Promise((resolve) => {
      current.onmessage = ({ data }) => {
        if (current === worker) isBusy = false;
        resolve(data);
      };
      current.onerror = () => resolve({ error: "the checker could not be started" });
      current.postMessage({ module, question });
    });
  };
}

/**
 * The server cannot be interrupted, so it gets one question at a time, and of those that wait only the last.
 * @param {string} address
 * @returns {Engine}
 */
export function onServer(address) {
  /** @type {Promise<Answer>} */
  let queue = Promise.resolve({});
  /** @type {Question} */
  let latest;
  /** @param {Question} question */
  const post = (question) =>
    fetch(address, { method: "POST", body: JSON.stringify(question) })
      .then(async (reply) => (reply.ok ? reply.json() : { error: await reply.text() }))
      .catch(() => ({ error: "there is no answer from `whytype serve`; is it still running?" }));
  return (question) => {
    latest = question;
    return (queue = queue.then(() => (question === latest ? post(question) : {})));
  };
}

/** @param {string} address */
async function fetchWell(address) {
  const reply = await fetch(address);
  if (!reply.ok) throw new Error(`${address} gives status ${reply.status}`);
  return reply;
}
