// A reduction sequence on a page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { explain, layoutFaults, visit } from "./support.js";

const sum = explain("(1 + 2) * (3 + 4)", "-l", "stlc", "--eval");
const shown = (page, selector) => page.locator(`${selector}:visible`).allTextContents();

for (const javaScriptEnabled of [true, false]) {
  test(`a step opens its derivation ${javaScriptEnabled ? "with" : "without"} the script`, () =>
    visit(
      sum,
      async (page) => {
        assert.deepEqual(await shown(page, "mark"), ["1 + 2", "3 + 4", "3 × 7"]);
        assert.deepEqual(await shown(page, ".derivation .bar .label"), []);
        // Without a script, Firefox cannot be asked whether the element has stopped moving.
        await page.locator(".step > summary").nth(1).click({ force: true });
        assert.deepEqual(await shown(page, ".derivation .bar .label"), ["E-TimesR", "E-Plus"]);
        assert.deepEqual(await layoutFaults(page), []);
      },
      { javaScriptEnabled },
    ));
}

test("the stepper opens one step at a time, and shows its result last", () =>
  visit(sum, async (page) => {
    await page.click("[name=first]");
    assert.deepEqual(await shown(page, ".term"), ["(1 + 2) × (3 + 4)"]);
    while ((await shown(page, ".step > summary")).length < 2) await page.keyboard.press("ArrowRight");
    assert.deepEqual(await shown(page, ".term"), ["(1 + 2) × (3 + 4)", "3 × (3 + 4)"]);
    assert.deepEqual(await page.locator(".step[open] .state .number").allTextContents(), ["2"]);
  }));
