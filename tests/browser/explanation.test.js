// The page of one program.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { addressOf, reopen } from "./navigation.js";
import { explain, layoutFaults, started, textOf, visit, whytype } from "./support.js";

const TWICE = "fun f -> fun x -> f (f x)";
const twice = explain(TWICE);
const judgment = (page, text) => page.locator(".derivation .bar", { hasText: text }).first();
const shown = (page) => page.locator(".derivation :is(.claim, .draft):visible").allTextContents();

test("the tree grows, and a step looks the same from either side", () =>
  visit(twice, async (page) => {
    const last = Number(await page.locator("[type=range]").inputValue());
    const state = async () => [await shown(page), await page.locator(".dock").innerText()];
    const states = [];
    await page.click("[name=first]");
    for (let step = 1; step <= last; step++) {
      states.push(await state());
      assert.deepEqual(await layoutFaults(page), []);
      await page.keyboard.press("ArrowRight");
    }
    assert.deepEqual(states[0][0], [`∅ ⊢ ${TWICE} : ?`]);
    assert.ok(states.at(-1)[0].includes("Γ₂ ⊢ f x : α₃ | c₁"));
    while (states.length > 0) {
      assert.deepEqual(await state(), states.pop());
      await page.keyboard.press("ArrowLeft");
    }
  }));

test("the solver's panel shows what is left, the step and the substitution", () =>
  visit(twice, async (page) => {
    await page.click("[name=first]");
    while ((await page.locator("tr.current").count()) === 0) await page.click("[name=next]");
    assert.equal(await textOf(page, ".solver .left"), "c₂: α₂ → α₃ ∼ α₃ → α₄");
    assert.equal(await textOf(page, ".solver .bound"), "α₁ ↦ α₂ → α₃");
    assert.equal(await textOf(page, ".card .rubric"), "Eliminate");
    assert.match(await textOf(page, ".source .current"), /^\(?f x\)?$/);
  }));

test("the address holds the step and the view", () =>
  visit(`${twice}#step=5`, async (page) => {
    assert.equal(await page.locator("[type=range]").inputValue(), "5");
    await page.locator("[type=range]").fill("12");
    const rule = await textOf(page, ".card .rubric");
    await page.check("[value=solved]");
    assert.equal(await textOf(page, ".card .rubric"), rule);
    assert.equal(new URL(await addressOf(page)).hash, "#step=8&types=solved");
    await reopen(page);
    await started(page);
    assert.equal(await page.locator("[type=range]").inputValue(), "8");
    await page.click("[name=last]");
    assert.ok((await shown(page)).includes("Γ₂ ⊢ f x : 'a"));
    await page.check("[value=inferred]");
    assert.ok((await shown(page)).includes("Γ₂ ⊢ f x : α₃ | c₁"));
  }));

test("the source and the tree are linked both ways, by mouse", () =>
  visit(twice, async (page) => {
    await page.locator(".line > span", { hasText: /^x$/ }).last().hover();
    assert.equal(await textOf(page, "p.lit .claim"), "Γ₂ ⊢ x : α₂");
    assert.equal(await textOf(page, ".tip"), "Γ₂ ⊢ x : α₂ T-Var");
    await judgment(page, "⊢ f (f x)").locator("code").first().hover();
    assert.equal(await textOf(page, ".source .lit"), "f (f x)");
    assert.equal(await textOf(page, ".card .rubric"), "T-App");
    assert.match(await textOf(page, ".card .sentence"), /^f is applied to f x/);
    assert.ok((await page.locator(".values div").allTextContents()).includes("τ₃α₄"));
  }));

test("the source and the tree are linked both ways, by keyboard", () =>
  visit(twice, async (page) => {
    while (!(await page.locator(".source:focus").count())) await page.keyboard.press("Tab");
    for (let press = 0; press < 2; press++) await page.keyboard.press("ArrowDown");
    assert.equal(await textOf(page, "p.lit .claim"), "Γ₂ ⊢ f (f x) : α₄ | c₂");
    await page.keyboard.press("Enter");
    await page.keyboard.press("ArrowDown");
    assert.equal(await textOf(page, ":focus .claim"), "Γ₂ ⊢ f : α₁");
    assert.equal(await textOf(page, ".source .lit"), "f");
    await page.keyboard.press("Tab");
    assert.match(await textOf(page, ".tip"), /^Γ₁ = f : α₁/);
  }));

test("a name lights all its uses, and says where it came from", () =>
  visit(twice, async (page) => {
    const origins = { "α₃": "made by T-App for f x", "Γ₂": "made by T-Fun at 1:10", "c₂": "demanded by T-App at 1:19" };
    for (const [name, origin] of Object.entries(origins)) {
      const uses = page.locator(".derivation").locator("u, abbr", { hasText: name });
      await uses.first().hover();
      assert.ok((await textOf(page, ".tip")).endsWith(origin), await textOf(page, ".tip"));
      assert.equal(await textOf(page, ".derivation :is(u, abbr).lit"), name.repeat(await uses.count()));
    }
  }));

test("a tree folds, and the outline reads downwards", () =>
  visit(twice, async (page) => {
    const all = await shown(page);
    await judgment(page, "⊢ f (f x)").focus();
    await page.keyboard.press(" ");
    assert.equal((await shown(page)).length, all.length - 4);
    assert.deepEqual(await layoutFaults(page), []);
    await page.click(".folded > p > .fold");
    await page.check("[value=outline]");
    assert.deepEqual(await shown(page), all);
    const tops = await page.locator(".derivation .claim").evaluateAll((c) => c.map((e) => e.getClientRects()[0].top));
    assert.ok(tops.every((top, index) => index === 0 || top > tops[index - 1]));
  }));

test("a page offers the evaluation, and the LaTeX of the view that it shows", () => {
  const program = "let n = 6 in n * 7";
  const latex = (...options) => whytype(["latex", "-", "-l", "picoml", "--eval", ...options], program);
  const use = async (page) => {
    await page.check("[value=evaluation]");
    assert.equal(await textOf(page, ".outcome p"), "The program's value: 42");
    await page.click("[name=latex]");
    await page.click("[name=copy]");
    await page.getByText("Copied.").waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), latex());
    for (const [file, options] of Object.entries({ preamble: ["--preamble"], document: ["--as", "article"] })) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`[name=${file}]`)]);
      assert.equal(fs.readFileSync(await download.path(), "utf8"), latex(...options));
    }
  };
  return visit(explain(program), use, { permissions: ["clipboard-read", "clipboard-write"] });
});

test("a checker that unifies as it goes shows its store", () =>
  visit(explain("n => n + 1", "-l", "simplescala"), async (page) => {
    await page.click("[name=first]");
    while (await page.locator(".solver").isHidden()) await page.click("[name=next]");
    assert.equal(await textOf(page, ".solver .bound"), "._0 ↦ Int");
  }));

test("an ill-typed program opens at its failure, with its reasons marked", () =>
  visit(explain("fun n -> if n > 0 then n else true"), async (page) => {
    assert.match(await textOf(page, ".narration"), /^Here it stops/);
    assert.equal(await textOf(page, ".source .fault"), "true");
    await page.locator(".outcome li[data-atoms]").first().hover();
    assert.ok((await page.locator(".source .reason.lit").count()) > 0);
  }));

test("markup in a program is text at every step", () =>
  visit(explain('(* <!-- <script> *) fun x -> "</script><b>" ^ x'), async (page) => {
    const told = [];
    await page.click("[name=first]");
    while ((await page.getAttribute("[name=next]", "aria-disabled")) === "false") {
      await page.keyboard.press("ArrowRight");
      told.push(await textOf(page, ".narration"));
      assert.equal(await page.locator("b").count(), 0);
    }
    for (const text of [told.join(), await textOf(page, ".source"), await textOf(page, ".claim")]) {
      assert.ok(text.includes('"</script><b>"'), text);
    }
  }));

test("without a script the tree is whole, and the outline still works", () =>
  visit(twice, async (page) => {
    assert.equal((await shown(page)).length, 7);
    assert.ok(await page.locator(".dock").isHidden());
    // Without a script Firefox counts no frames, by which to see that the switch is at rest.
    await page.check("[value=outline]", { force: true });
    const [foot, premise] = [await judgment(page, "∅ ⊢").boundingBox(), await judgment(page, "Γ₁ ⊢").boundingBox()];
    assert.ok(foot.y < premise.y);
  }, { javaScriptEnabled: false }));

test("a step in a large page touches few elements", () =>
  visit(`${explain(`[${Array.from({ length: 700 }, (_, n) => `${n} + 1`).join("; ")}]`)}#step=3000`, async (page) => {
    await page.evaluate(() => {
      window.changes = 0;
      const observer = new MutationObserver((records) => (window.changes += records.length));
      observer.observe(document.querySelector(".derivation"), { subtree: true, attributes: true, childList: true });
    });
    await page.keyboard.press("ArrowRight");
    const changes = await page.evaluate(() => window.changes);
    assert.ok(changes > 0 && changes < 30, `${changes} changes`);
  }));

test("an explanation that is inserted later can be started, even twice at once", () =>
  visit(explain("1"), async (page) => {
    const other = fs.readFileSync(new URL(twice), "utf8");
    await page.locator("main").evaluate(async (main, markup) => {
      main.innerHTML = new DOMParser().parseFromString(markup, "text/html").querySelector("main").innerHTML;
      await Promise.all([window.whytype.start(main), window.whytype.start(main)]);
    }, other);
    await page.click("[name=first]");
    assert.deepEqual(await shown(page), [`∅ ⊢ ${TWICE} : ?`]);
    assert.equal(await page.locator(".tip").count(), 1);
  }));

test("all parts of a derivation are set at one size", () => {
  const program = "let rec each fs v = match fs with [] -> [] | g :: gs -> g v :: each gs v";
  const use = async (page) => {
    const trees = page.locator(".part .tree > ul");
    const sizes = await trees.evaluateAll((all) => all.map((tree) => getComputedStyle(tree).fontSize));
    assert.ok(sizes.length > 1 && new Set(sizes).size === 1, String(sizes));
  };
  return visit(explain(program), use, { viewport: { width: 1150, height: 900 } });
});

test("a note keeps its number while its side condition is worked out", () =>
  visit(explain("let twice = fun f -> fun x -> f (f x) in twice"), async (page) => {
    await page.click("[name=first]");
    const note = page.locator(".aside p").first();
    while (await note.isHidden()) await page.click("[name=next]");
    assert.match(await note.innerText(), /^\(1\) /);
  }));
