// The playground: keeps the form, the address and the explanation in step.

import { one } from "../dom.js";
import { mark, withCode } from "./editor.js";
import { inWorker, onServer } from "./engines.js";
import { readLink, readProgram, writeLink } from "./link.js";
import { RuleEditor } from "./rules.js";

/** The pause in typing after which a program is checked. Browsers allow about three addresses a second. */
const PAUSE = 300;
const BOOK_MODES = ["check", "eval"];

const [form, result, verdict] = [".playground", ".result", "#verdict"].map((part) => one(document, part));
const marks = one(form, ".marks");
const field = (/** @type {string} */ name) => one(form, `[name=${name}]`);
const [lang, example, mode] = /** @type {HTMLSelectElement[]} */ (["lang", "example", "mode"].map(field));
const [code, assume] = /** @type {HTMLTextAreaElement[]} */ (["code", "assume"].map(field));
const full = /** @type {HTMLInputElement} */ (field("full"));
const book = new RuleEditor(form);
const examples = [...example.options].flatMap(({ value }) => {
  const question = readProgram(value);
  return question ? [{ value, question }] : [];
});
const engine = form.dataset.module ? inWorker(form.dataset.module) : onServer(form.dataset.server ?? "");

/** Counts the changes, so that the answer to an outdated question is dropped. */
let edition = 0;
let timer = 0;

/** @returns {import("./link.js").Question} As a link has it. */
function read() {
  const assumptions = assume.value.split("\n").filter((line) => line.trim());
  const rules = book.edited;
  return { lang: lang.value, code: code.value, mode: mode.value, assume: assumptions, full: full.checked, rules };
}

/** @param {import("./link.js").Question} question */
function fill(question) {
  [lang.value, code.value, mode.value] = [question.lang, question.code, question.mode];
  [assume.value, full.checked] = [question.assume.join("\n"), question.full];
}

/** Brings the rest of the form in line with the language and the program, and outdates the explanation. */
function noteChange() {
  book.turnTo(lang.selectedOptions[0]);
  book.show([]);
  // Edited rules may have gained a goal.
  const modes = book.edited === undefined ? (lang.selectedOptions[0].dataset.modes?.split(" ") ?? []) : BOOK_MODES;
  for (const option of mode.options) option.disabled = !modes.includes(option.value);
  if (!modes.includes(mode.value)) mode.value = modes[0];
  const same = examples.find(({ question }) => question.lang === lang.value && question.code === code.value);
  example.value = same?.value ?? "";
  mark(marks, code.value, []);
  field("share").textContent = "Copy link";
  result.ariaBusy = "true";
  edition += 1;
  clearTimeout(timer);
}

async function remember() {
  const [asked, link] = [edition, await writeLink(read())];
  if (asked === edition) history.replaceState(null, "", `#${link}`);
}

async function explain() {
  const [question, asked] = [{ ...read(), rules: book.rules }, edition];
  if (!result.hasChildNodes() && question.code.trim()) say("Checking…", false);
  // Rules can be wrong before there is a program.
  const answer = question.code.trim() || book.edited !== undefined ? await engine(question) : {};
  if (asked !== edition) return;
  const bookErrors = answer.book_errors ?? [];
  const { summary, markup, error } = question.code.trim() || bookErrors.length ? answer : {};
  book.show(bookErrors);
  mark(marks, question.code, summary?.diagnostics ?? []);
  say(error ? sentence(error) : summary ? describe(summary) : "", Boolean(error || summary?.diagnostics.length));
  const top = scrollY;
  result.innerHTML = markup ?? "";
  await Reflect.get(window, "whytype").start(result);
  // An explanation opens at its failure, which must not take the editor from under the reader's hands.
  if (form.contains(document.activeElement)) scrollTo({ top, behavior: "instant" });
  if (asked === edition) result.ariaBusy = "false";
}

/** @param {import("./engines.js").Summary} summary */
function describe({ type, value, diagnostics: [first] }) {
  if (first) return `Line ${first.line}, column ${first.column}: ${first.message}`;
  if (value) return `The value is ${value}`;
  return type ? `The type is ${type}` : "There is no error.";
}

/** @param {string} message */
function sentence(message) {
  return message[0].toUpperCase() + message.slice(1);
}

/**
 * @param {string} message
 * @param {boolean} isFault
 */
function say(message, isFault) {
  verdict.replaceChildren(...withCode(message));
  verdict.classList.toggle("failed", isFault);
}

/**
 * A link that brings its rules may name any language.
 * @param {import("./link.js").Question} question
 */
function optionFor({ lang: name, rules }) {
  const option = [...lang.options].find(({ value }) => value === name);
  if (option) return option;
  if (rules !== undefined) return lang.appendChild(new Option(name, name));
  throw new RangeError(`This link is for the language \`${name}\`, which this site does not have.`);
}

/** Opens the program in the address, or else `fallback`. The address stays, as it may hold a step too. */
async function followLink(/** @type {import("./link.js").Question | undefined} */ fallback) {
  try {
    const linked = await readLink(location.hash.slice(1));
    const question = linked ?? fallback;
    if (!question) return remember();
    if (!fallback && (await writeLink(question)) === (await writeLink(read()))) return;
    book.open(optionFor(question), question.rules);
    fill(question);
    noteChange();
    if (!linked) await remember();
    explain();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    noteChange();
    result.replaceChildren();
    result.ariaBusy = "false";
    say(error.message, true);
  }
}

form.addEventListener("input", ({ target }) => {
  // A program of the reader's own is never replaced by a change of language.
  const isUntouched = example.value !== "" || !code.value.trim();
  const chosen =
    target === example
      ? examples.find(({ value }) => value === example.value)
      : examples.find(({ question }) => target === lang && isUntouched && question.lang === lang.value);
  // Back undoes the choice of an example.
  if (chosen) history.pushState(null, "", `#${chosen.value}`);
  if (chosen) fill(chosen.question);
  noteChange();
  timer = window.setTimeout(() => remember().then(explain), target instanceof HTMLTextAreaElement ? PAUSE : 0);
});

field("share").addEventListener("click", async () => {
  if (result.ariaBusy === "true") await remember();
  try {
    await navigator.clipboard.writeText(location.href);
    field("share").textContent = "Copied";
  } catch {
    // There is no clipboard on a site without HTTPS.
    field("share").textContent = "Copy it from the address bar";
  }
});

window.addEventListener("hashchange", () => followLink(undefined));

one(form, ".unstarted").remove();
for (const part of [".choices", ".inputs"]) one(form, part).hidden = false;
const first = examples.find(({ question }) => question.lang === lang.value) ?? examples.at(0);
followLink(first?.question ?? read());
