// Gaps in pages and lessons, opened from files: what counts as right, and what a wrong answer gets.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { explain, layoutFaults, scratch, textOf, urlOf, visit, whytype } from "./support.js";

/** Types `text` into a gap, and says whether it is taken. */
async function answer(gap, text) {
  await gap.fill(text);
  await gap.press("Enter");
  const [right, wrong] = await gap.evaluate((field) => [field.matches(".right"), field.ariaInvalid === "true"]);
  assert.notEqual(right, wrong, `\`${text}\` is not marked`);
  return right;
}

const FOOT = ".part:first-of-type > .tree > ul > li > p .claim .blank";
const TYPES = ["--blank", "types", "--at", "1:1"];

// The gap, its program and options, right answers, wrong answers.
const CASES = [
  [FOOT, "fun f -> fun x -> f (f x)", [...TYPES, "--solved"],
    ["(a -> a) -> a -> a", "('b→'b)→('b→'b)", " ( ((t1)) ->t1 ) -> (t1 -> t1)",
      "((α₄ → α₄) → α₄ → α₄)", "(alpha->alpha)->alpha->alpha"],
    ["a -> a -> a -> a", "(a -> b) -> a -> b", "((a -> a) -> a) -> a", "(int -> int) -> int -> int",
      "(a -> a) -> a -> a)", "(a -> a) -> a", "(a -> a) -> a -> a -> a", "<img src=x>", "(".repeat(1500)]],
  [FOOT, "fun x -> fun y -> ([x], y + 1)", [...TYPES, "--solved"],
    ["a -> int -> a list * int", "a->int->(((a) list)×int)"],
    ["a -> int -> a (list) * int", "a -> int -> a list * bool", "a -> b -> a list * b", "(a -> int -> a list) * int"]],
  [FOOT, "fun x -> fun y -> x", TYPES, ["b -> a -> b"], ["a -> a -> a", "a -> b -> b"]],
  [".legend li:last-child .blank", "let k = fun x -> fun y -> x in k", TYPES,
    ["forall a b. a -> b -> a", "∀'x 'y.('x→'y→'x)"],
    ["a -> b -> a", "forall a. a -> a -> a", "forall a a. a -> a -> a"]],
  [FOOT, "n => (n, true)", ["-l", "simplescala", "--blank", "types", "--at", "1:3"],
    ["._7 => (._7, Boolean)", "a -> ((a, (Boolean)))"], ["a => a, Boolean", "a => (Boolean, a)"]],
  [FOOT, "{x: 1, y: true}", ["-l", "v", ...TYPES, "--solved"],
    ["{x: Int, y: Bool}", "{y:Bool,x:(Int)}"], ["{x: Bool, y: Int}", "{x: Int}"]],
  [FOOT, "fun same [a] (x : a) -> a = x;\nsame", ["-l", "flang", "--blank", "types", "--at", "2:1"],
    ["[a] a -> a", "[b] (b -> b)"], ["a -> a", "[a] b -> b"]],
  [FOOT, "fun same [a] (x : a) -> a = x;\n0", ["-l", "flang", "--blank", "types", "--at", "1:29"], ["a", "(a)"], ["b"]],
  [".claim:has-text('x + 1 ⇒') .blank",
    "$include <arith.sail>\nval f : forall 'n. int('n) -> int\nfunction f(x) = { let y = x + 1; y }",
    ["-l", "sail", "--blank", "types"], ["int('n + 1)", "int((('n)+1))"], ["int('m + 1)", "int('n)", "int"]],
  [".legend li:last-child .blank", "let k = fn x => x in k", ["-l", "v", ...TYPES],
    ["forall t. t -> t"], ["forall t. t -> u"]],
  [FOOT, "let n = 1 in [n; 0 - 2]", [...TYPES, "--eval"], ["[1;-2]", "[(1); -2]"], ["[1; 2]", "[-2; 1]"]],
  [".solving > p .blank", "'a * 'b = int * bool", ["--unify", "--blank", "types"],
    ["'a |-> int, 'b |-> bool", "'b := bool,'a ↦ int"],
    ["'a |-> bool, 'b |-> int", "'a |-> int", "'a |-> int, 'a |-> int"]],
  [".label .blank", "fun x -> x", ["--blank", "rules", "--at", "1:1"], ["T-Fun", " tfun "], ["T-Var", "Fun"]],
];

for (const [selector, program, options, right, wrong] of CASES) {
  test(`answers for ${program} ${options.join(" ")}`, () =>
    visit(explain(program, ...options), async (page) => {
      const gap = page.locator(selector).first();
      for (const text of right) assert.ok(await answer(gap, text), `\`${text}\` is refused`);
      for (const text of wrong) assert.ok(!(await answer(gap, text)), `\`${text}\` is accepted`);
    }));
}

test("an unknown keeps its name from gap to gap, also in an answer that is shown", () =>
  visit(explain("fun x -> fun y -> x", ...TYPES), async (page) => {
    const [foot, x, y] = [page.locator(FOOT), ...(await page.locator(".legend .blank").all())];
    assert.ok(await answer(x, "p"));
    assert.ok(!(await answer(y, "p")));
    assert.match(await textOf(page, ".feedback"), /do not agree/);
    assert.ok(await answer(y, "q"));
    assert.ok(!(await answer(foot, "q -> p -> q")));
    await page.click("[name=reveal]");
    assert.equal(await foot.inputValue(), "p → q → p");
    assert.equal(await textOf(page, ".marking output"), "2 of 5 right, 1 shown");
    await page.click("[name=clear]");
    assert.ok(await answer(foot, "q -> p -> q"));
  }));

test("a hint comes before the answer, and nothing else tells it", () =>
  visit(explain("fun n -> n > 0", "--blank", "all"), async (page) => {
    assert.doesNotMatch(await textOf(page, ".workspace"), /int\b|bool|α|T-|Decompose/);
    assert.equal(await page.locator(".data, .dock, [name=latex], .workspace a.label").count(), 0);
    assert.ok(await page.locator("[name=reveal]").isHidden());
    const gap = page.locator("p:has-text('⊢ fun n') > .label .blank");
    assert.ok(!(await answer(gap, "T-App")));
    const hint = await textOf(page, ".feedback");
    assert.match(hint, /fun x -> e : τ₁ → τ₂/);
    assert.doesNotMatch(hint, /T-Fun|int\b|bool/);
    await page.click("[name=reveal]");
    assert.equal(await gap.inputValue(), "T-Fun");
  }));

/** Fills each gap within `scope` with what the key prints, in ASCII, and returns those that are refused. */
function refusedAnswers(scope) {
  return scope.locator(".blank").evaluateAll((fields) => {
    for (const field of fields) {
      const key = new TextDecoder().decode(Uint8Array.from(atob(field.dataset.key), (byte) => byte.charCodeAt(0)));
      field.value = JSON.parse(key).answer.replaceAll("→", "->").replaceAll("↦", "|->").replaceAll("α", "t");
      field.dispatchEvent(new Event("change"));
    }
    return fields.filter((field) => !field.matches(".right")).map((field) => field.value);
  });
}

test("each bundled lesson has an exercise that can be finished", async () => {
  const site = path.join(scratch, "site");
  whytype(["site", "site", "-o", site]);
  for (const lesson of fs.readdirSync("site").filter((file) => /^\d.*\.md$/.test(file))) {
    await visit(urlOf(path.join(site, lesson.replace(/md$/, "html"))), async (page) => {
      const [gaps, goals] = await Promise.all([".exercise .blank", ".derive"].map((it) => page.locator(it).count()));
      assert.ok(gaps > 2 || goals > 0, lesson);
      assert.deepEqual(await refusedAnswers(page), [], lesson);
      assert.deepEqual(await layoutFaults(page), [], lesson);
    });
  }
});

for (const language of fs.readdirSync("examples")) {
  test(`the key to each example of ${language} is accepted`, async () => {
    const course = path.join(scratch, language);
    fs.cpSync(path.join("examples", language), course, { recursive: true });
    const fails = (file) => file.startsWith("error_") || (language === "imp" && file.startsWith("stuck"));
    const block = (file) => `~~~${language} explain file=${file} blank=all${fails(file) ? " error" : ""}\n~~~\n`;
    fs.writeFileSync(path.join(course, "all.md"), `# All\n\n${fs.readdirSync(course).map(block).join("\n")}`);
    whytype(["site", course, "-o", `${course}-site`]);
    await visit(urlOf(`${course}-site/all.html`), async (page) => assert.deepEqual(await refusedAnswers(page), []));
  });
}
