// A question as the end of an address: `#v=1&lang=picoml&code=1+%2B+2`.
// Links live on in notes and forums. A change of meaning takes a new `v`, and every earlier one must still be read.

/** @typedef {{ lang: string, code: string, mode: string, assume: string[], full: boolean }} Question */

const VERSION = "1";

/** @param {Question} question */
export function writeLink({ lang, code, mode, assume, full }) {
  const fields = new URLSearchParams({ v: VERSION, lang });
  if (mode !== "check") fields.set("mode", mode);
  if (full) fields.set("full", "1");
  for (const assumption of assume) fields.append("assume", assumption);
  fields.set("code", code);
  // Mail and chat programs take a final dot or star for punctuation.
  return String(fields).replace(/[-.*_]$/, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

/**
 * @param {string} fragment
 * @returns {Question | null} Nothing if it holds no program.
 * @throws {RangeError} If it is in a later format.
 */
export function readLink(fragment) {
  const fields = new URLSearchParams(fragment);
  const [version, lang, code] = [fields.get("v") ?? VERSION, fields.get("lang"), fields.get("code")];
  if (version !== VERSION) throw new RangeError("This link comes from a later release of whytype than this site.");
  if (lang === null) return null;
  const mode = fields.get("mode") ?? "check";
  return { lang, code: code ?? "", mode, assume: fields.getAll("assume"), full: fields.get("full") === "1" };
}
