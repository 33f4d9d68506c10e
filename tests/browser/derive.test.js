// A reader works through `derive` blocks: under `whytype serve`, through the module, and with neither.

import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { allowCancelledRequests } from "./navigation.js";
import { host, serve } from "./servers.js";
import { scratch, urlOf, visit, whytype } from "./support.js";

const GOAL = "f : bool -> int |- f true : ?";
const course = path.join(scratch, "course");
fs.mkdirSync(path.join(course, "week"), { recursive: true });
fs.copyFileSync("tests/books/copl/Nat.md", path.join(course, "nat.md"));
fs.writeFileSync(path.join(course, "site.toml"), 'books = ["nat.md"]');
const block = (words, goal) => `\`\`\`${words}\n${goal}\n\`\`\`\n`;
fs.writeFileSync(
  path.join(course, "week/one.md"),
  `# One\n${block("stlc derive", GOAL)}${block("nat derive hints=marks", "S(Z) plus Z is S(Z)")}`,
);

function build(name, ...options) {
  const site = path.join(scratch, name);
  return { site, said: whytype(["site", course, "-o", site, ...options]) };
}

const HOMES = {
  "under serve": () => serve(course),
  "through the module": () => host(build("with", "--playground", "target/whytype.wasm").site, "/course/"),
};

const settled = (page) => page.waitForFunction(() => !document.querySelector(".derive:not([aria-busy=false])"));
const marks = (block) => block.locator(".steps li > p").evaluateAll((steps) => steps.map((step) => step.className));
const said = (block, part) => block.locator(part).textContent();

/** Presses keys, and types anything longer that is not the name of one. */
async function keys(page, ...strokes) {
  for (const stroke of strokes) {
    const isKey = /^(Tab|Enter|Shift\+|Control\+)/.test(stroke);
    await (isKey ? page.keyboard.press(stroke) : page.keyboard.insertText(stroke));
    await settled(page);
  }
}

/** Moves down the list that has the focus until it shows `rule`. */
async function chooseByKeys(page, rule) {
  while ((await page.evaluate(() => document.activeElement.value)) !== rule) {
    await page.keyboard.press("ArrowDown");
    await settled(page);
  }
}

for (const [name, start] of Object.entries(HOMES)) {
  test(`a derivation is built, kept and handed in ${name}`, async () => {
    const home = await start();
    await visit(`${home}week/one.html`, async (page) => {
      allowCancelledRequests(page);
      const [first, second] = [0, 1].map((index) => page.locator(".derive").nth(index));
      await settled(page);
      assert.deepEqual(await marks(first), ["waiting"]);

      await first.locator(".blank").focus();
      await keys(page, "<b>", "Enter");
      assert.match(await said(first, ".remarks"), /^The gap \?: the grammar has no >/);
      await keys(page, "Control+a", "int", "Tab");
      await chooseByKeys(page, "T-Var");
      assert.deepEqual(await marks(first), ["wrong"]);
      assert.match(await said(first, ".remarks"), /^Line 1: T-Var/);
      await first.getByText("Hint").press("Enter");
      await settled(page);
      assert.match(await said(first, ".hint"), /T-App/);

      await first.locator(".steps select").focus();
      await chooseByKeys(page, "T-App");
      assert.deepEqual(await marks(first), ["unfinished", "waiting", "waiting"]);
      await keys(page, "Tab", "int", "Tab");
      await chooseByKeys(page, "T-Var");
      await keys(page, "Tab", "Tab");
      await chooseByKeys(page, "T-Bool");
      assert.deepEqual(await marks(first), ["right", "wrong", "wrong"]);

      await keys(page, "Shift+Tab", "Control+a", "bool", "Tab");
      assert.deepEqual(await marks(first), ["right", "right", "right"]);
      await page.reload();
      await settled(page);
      assert.match(await said(first, "output"), /complete/);

      const [download] = await Promise.all([page.waitForEvent("download"), first.getByText("Save").click()]);
      const saved = fs.readFileSync(await download.path(), "utf8");
      const graded = JSON.parse(whytype(["grade", "-", "-l", "stlc", "--goal", GOAL, "--json"], saved));
      assert.deepEqual([graded.verdict, graded.total], ["correct", 3]);

      await first.locator(".steps select").first().press("Control+z");
      await settled(page);
      assert.deepEqual(await marks(first), ["right", "wrong", "wrong"]);
      await page.evaluate(fs.readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8"));
      const { violations } = await page.evaluate(() => window.axe.run(".derive"));
      assert.deepEqual(violations.map(({ id, nodes }) => [id, nodes[0].html]), []);

      await second.locator(".steps select").selectOption("P-Zero");
      await settled(page);
      assert.deepEqual([await marks(second), await said(second, ".remarks")], [["wrong"], ""]);
      assert.equal(await second.getByText("Hint").count(), 0);
      await second.locator(".steps select").selectOption("P-Succ");
      await settled(page);
      assert.deepEqual(await marks(second), ["right", "open"]);
    }, { home });
  });
}

test("without an engine the block shows its goal, and `site` says what is missing", () => {
  const { site, said } = build("without");
  assert.match(said, /2 `derive` blocks .*--playground/);
  return visit(urlOf(path.join(site, "week/one.html")), async (page) => {
    assert.equal((await page.locator(".steps").first().innerText()).trim(), "f : bool → int ⊢ f true : ?");
    assert.equal(await page.locator(".derive :is(button, select, input):visible").count(), 0);
  });
});
