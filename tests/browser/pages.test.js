// Every page of the bundled site: on a desktop in light colours, on a phone in dark ones, and without its script.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { isFirefox } from "./browsers.js";
import { layoutFaults, scratch, textOf, urlOf, visit, whytype } from "./support.js";

const site = path.join(scratch, "site");
whytype(["site", "-o", site]);
const pages = fs.readdirSync(site, { recursive: true }).filter((file) => file.endsWith(".html"));

/** Firefox takes several seconds for a page, so it gets those that list others, and every twelfth of the rest. */
const isInSample = (file, index) => /^(index|examples|search|rules.index)\.html$/.test(file) || index % 12 === 0;

/** Preloading fetches the style sheet, which `file://` forbids. */
const AXE = { resultTypes: ["violations"], preload: false };

async function violations(page, options = {}) {
  await page.evaluate(axe.source);
  const found = await page.evaluate((more) => window.axe.run(more), { ...AXE, ...options });
  const serious = found.violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

async function brokenLinks(page) {
  const links = await page.evaluate(() => [...new Set([...document.links].map((link) => link.href))]);
  return links.filter((link) => {
    const [file, anchor] = [fileURLToPath(link), decodeURIComponent(new URL(link).hash.slice(1))];
    if (!fs.existsSync(file)) return true;
    return anchor && !anchor.includes("=") && !fs.readFileSync(file, "utf8").includes(` id="${anchor}"`);
  });
}

/** Steps one explanation by mouse and by keyboard, and follows the links between its source and its tree. */
async function exercise(page, explanation) {
  const step = () => explanation.locator("[type=range]").inputValue();
  await explanation.locator("[name=first]").click();
  await explanation.locator("[name=next]").click();
  assert.equal(await step(), "2");
  await page.keyboard.press("ArrowLeft");
  assert.equal(await step(), "1");
  assert.notEqual(await textOf(explanation, ".narration"), "");
  await page.keyboard.press("End");
  assert.equal(await explanation.locator(".ahead").count(), 0);
  // The derivations of a reduction sequence are closed until a step is opened.
  const bars = explanation.locator(".derivation .bar:visible");
  if ((await bars.count()) === 0) return;

  await bars.first().focus();
  assert.notEqual(await textOf(explanation, ".source .lit"), "");
  const atom = await explanation.locator(".source .lit").first().elementHandle();
  await page.keyboard.press("Escape");
  await atom.hover();
  assert.notEqual(await textOf(explanation, ".derivation p.lit"), "");
}

test("the site has pages to test", () => assert.ok(pages.length > 30));

// In Firefox only one window has the focus.
describe("each page", { concurrency: isFirefox ? 1 : 2 }, () => {
  for (const file of pages.sort().filter((file, index) => !isFirefox || isInSample(file, index))) {
    test(file, async () => {
      const url = urlOf(path.join(site, file));
      await visit(url, async (page) => {
        assert.deepEqual(await brokenLinks(page), []);
        assert.deepEqual(await layoutFaults(page), []);
        for (const explanation of await page.locator(".explanation:has(.dock)").all()) {
          await exercise(page, explanation);
        }
        assert.deepEqual(await violations(page), []);
      });
      await visit(url, async (page) => {
        assert.deepEqual(await layoutFaults(page), []);
        assert.deepEqual(await violations(page, { runOnly: ["color-contrast", "scrollable-region-focusable"] }), []);
      }, { viewport: { width: 375, height: 700 }, colorScheme: "dark" });
      await visit(url, async (page) => assert.deepEqual(await layoutFaults(page), []), { javaScriptEnabled: false });
    });
  }
});
