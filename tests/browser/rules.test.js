// The rule book beside the program in the playground, with the WebAssembly module and under `whytype serve`.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";
import { addressOf, allowCancelledRequests } from "./navigation.js";
import { host, serve } from "./servers.js";
import { layoutFaults, scratch, textOf, visit, whytype } from "./support.js";

const [course, site] = [path.join(scratch, "course"), path.join(scratch, "site")];
whytype(["init", course]);
whytype(["site", course, "-o", site, "--playground", "target/whytype.wasm"]);
const homes = { module: await host(site, "/"), serve: await serve(course) };
const book = fs.readFileSync(path.join(course, "arith.md"), "utf8");
const changed = book.replace("⊢ e₁ + e₂ : int", "⊢ e₁ + e₂ : bool");

async function verdict(page) {
  await page.waitForSelector(".result[aria-busy=false]", { state: "attached" });
  return textOf(page, "#verdict");
}

function play(home, fragment, use, options = {}) {
  return visit(`${home}playground.html#${fragment}`, async (page) => {
    allowCancelledRequests(page);
    await verdict(page);
    await use(page);
  }, { home, ...options });
}

for (const [engine, home] of Object.entries(homes)) {
  test(`${engine}: a changed rule changes the type, and the link holds it`, () =>
    play(home, "v=1&lang=arith&code=1+%2B+2", async (page) => {
      assert.equal(await verdict(page), "The type is int");
      assert.equal(await page.inputValue("[name=rules]"), book);
      await page.fill("[name=rules]", changed);
      assert.equal(await verdict(page), "The type is bool");
      assert.deepEqual(await layoutFaults(page), []);
      await play(home, new URL(await addressOf(page)).hash.slice(1), async (other) => {
        assert.equal(await verdict(other), "The type is bool");
        assert.equal(await other.inputValue("[name=rules]"), changed);
      });

      await page.click("[name=restore]");
      assert.equal(await verdict(page), "The type is int");
      assert.match(await addressOf(page), /#v=1&lang=arith&code=/);
      await page.evaluate(() => history.back());
      await page.waitForFunction((text) => document.querySelector("[name=rules]").value === text, changed);
    }));

  test(`${engine}: all errors of a book are marked and listed`, () =>
    play(home, "v=1&lang=arith&code=1", async (page) => {
      const broken = book.replace("⊢ n : int", "⊢ n : real").replace("⊢ b : bool", "⊢ b : truth");
      await page.fill("[name=rules]", broken);
      assert.equal(await verdict(page), "The rule book has 2 errors");
      assert.deepEqual(await page.locator(".book mark").allTextContents(), ["real", "truth"]);
      await page.locator(".book-errors button").last().click();
      const place = await page.locator("[name=rules]").evaluate((text) => text.selectionStart);
      assert.ok(broken.slice(place).startsWith("truth\n"));
    }));
}

test("only a book has rules to edit, and a look at another language loses no change", () =>
  play(homes.serve, "v=1&lang=arith&code=1+%2B+2", async (page) => {
    await page.fill("[name=rules]", changed);
    await page.selectOption("[name=lang]", "picoml");
    assert.equal(await verdict(page), "The type is int");
    assert.ok(await page.locator("[name=rules]").isHidden());
    await page.selectOption("[name=lang]", "stlc");
    assert.match(await page.inputValue("[name=rules]"), /T-Abs/);
    await page.selectOption("[name=lang]", "arith");
    assert.equal(await verdict(page), "The type is bool");
    assert.deepEqual(await layoutFaults(page), []);
  }, { viewport: { width: 375, height: 700 } }));

// A book of one rule, which gives every integer the type `nat`. People have saved such links: never change it.
const SAVED =
  "S0hIKK7MK0ms4MpTsFLIzCtJTU8t4kpVsLKyVcjjKoHQiSVcCQkJIJxVmpKem5pXAlKhAB" +
  "dNz0_M4UrOSE3OVlBQAMnYw2SKSnNSuXR1dRX8wObDTAIA";

test("a link brings a language of its own, and one that is damaged says so", async () => {
  const huge = deflateRawSync("x".repeat(1 << 24)).toString("base64url");
  const links = [[SAVED, /^The type is nat$/], [SAVED.slice(0, 40), /cannot be read/], [huge, /limit of 256 kB/]];
  for (const [rules, expected] of links) {
    await play(homes.serve, `v=2&lang=mine&rules=${rules}&code=1`, async (page) => {
      assert.match(await verdict(page), expected);
    });
  }
});
