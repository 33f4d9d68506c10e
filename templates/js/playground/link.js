// A question as the end of an address: `#v=1&lang=picoml&code=1+%2B+2`.
// Links live on in notes and forums. A change of meaning takes a new `v`, and every earlier one must still be read.

/**
 * @typedef {object} Question
 * @property {string} lang
 * @property {string} code
 * @property {string} mode
 * @property {string[]} assume
 * @property {boolean} full
 * @property {string} [rules] A rule book. A link has one only if it is not the site's.
 */

/** A site that knows only the first would pass over the rules, and answer by its own. */
const [PLAIN, WITH_RULES] = ["1", "2"];
/** As in `src/source/limits.rs`. */
const BOOK_BYTES = 256 << 10;

/** @param {Question} question */
export async function writeLink({ lang, code, mode, assume, full, rules }) {
  const fields = new URLSearchParams({ v: rules === undefined ? PLAIN : WITH_RULES, lang });
  if (mode !== "check") fields.set("mode", mode);
  if (full) fields.set("full", "1");
  for (const assumption of assume) fields.append("assume", assumption);
  if (rules !== undefined) fields.set("rules", await pack(rules));
  fields.set("code", code);
  // Mail and chat programs take a final dot or star for punctuation.
  return String(fields).replace(/[-.*_]$/, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

/**
 * @param {string} fragment
 * @returns {Promise<Question | null>} Nothing if it holds no program.
 * @throws {RangeError} If it is in a later format, or its rules cannot be read.
 */
export async function readLink(fragment) {
  const fields = new URLSearchParams(fragment);
  const [version, rules] = [fields.get("v") ?? PLAIN, fields.get("rules")];
  if (![PLAIN, WITH_RULES].includes(version)) {
    throw new RangeError("This link comes from a later release of whytype than this site.");
  }
  const question = readProgram(fragment);
  return question && version === WITH_RULES && rules !== null ? { ...question, rules: await unpack(rules) } : question;
}

/**
 * All of a link but its rules.
 * @param {string} fragment
 * @returns {Question | null}
 */
export function readProgram(fragment) {
  const fields = new URLSearchParams(fragment);
  const [lang, code, mode] = [fields.get("lang"), fields.get("code") ?? "", fields.get("mode") ?? "check"];
  return lang === null ? null : { lang, code, mode, assume: fields.getAll("assume"), full: fields.get("full") === "1" };
}

/**
 * Deflated, and in the base64 for addresses. Escaped as a program is, a book would be ten times as long.
 * @param {string} text
 */
async function pack(text) {
  const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} packed */
async function unpack(packed) {
  /** @type {BlobPart[]} */
  const chunks = [];
  const limit = `${BOOK_BYTES >> 10} kB`;
  let length = 0;
  try {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).getReader();
    for (let next = await reader.read(); !next.done && length <= BOOK_BYTES; next = await reader.read()) {
      chunks.push(next.value);
      length += next.value.length;
    }
  } catch {
    throw new RangeError("The rules in this link cannot be read. Was it cut short?");
  }
  if (length > BOOK_BYTES) throw new RangeError(`The rules in this link are past the playground's limit of ${limit}.`);
  return new Blob(chunks).text();
}
