// The course that `init` writes, from files and from a server of the test's own, under a sub-path.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { isFirefox } from "./browsers.js";
import { reopen } from "./navigation.js";
import { host } from "./servers.js";
import { layoutFaults, scratch, started, textOf, urlOf, visit, whytype } from "./support.js";

const [course, site] = [path.join(scratch, "course"), path.join(scratch, "site")];
whytype(["init", course]);
fs.writeFileSync(path.join(course, "markup.pml"), '"</script><b>"');
const folded = "<details><summary>Solution</summary>\n\n```picoml explain\nfun f -> f 1\n```\n\n</details>";
fs.writeFileSync(path.join(course, "3-folded.md"), `$\\cancel{abc} \\boxed{d}$\n\n${folded}`);
whytype(["site", course, "-o", site]);
const lesson = urlOf(path.join(site, "1-functions.html"));

test("figures step apart, and take their step to the address and to their full page", () =>
  visit(lesson, async (page) => {
    const counts = () => page.locator("[type=range]").evaluateAll((sliders) => sliders.map(({ value }) => value));
    const [untouched] = await counts();
    await page.click("#figure-2 [name=first]");
    await page.keyboard.press("ArrowRight");
    await reopen(page);
    await started(page);
    assert.deepEqual(await counts(), [untouched, "2"]);
    await page.click("#figure-2 [name=next]");
    await page.click("#figure-2 .full-page");
    await page.waitForURL(/figure-2\.html/);
    await started(page);
    assert.deepEqual(await counts(), ["3"]);
  }));

test("the search finds lessons, rules and programs, and shows them as text", () =>
  visit(lesson, async (page) => {
    await page.fill("[name=q]", "exam question");
    await page.keyboard.press("Enter");
    const first = page.locator(".results a").first();
    assert.equal(await first.getAttribute("href"), "1-functions.html#choosing-what-a-figure-shows");
    await page.fill(".search input", "t-app");
    assert.equal(await first.textContent(), "T-App");
    await page.fill(".search input", "</script><b>");
    assert.equal(await textOf(page, ".results p"), '"</script><b>"');
  }));

test("the choice of dark colours lasts, and print is light and fits the paper", () =>
  visit(lesson, async (page) => {
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await paper();
    await page.click(".theme");
    await page.reload();
    await started(page);
    assert.notEqual(await paper(), light);
    if (isFirefox) return; // It cannot be told to show a page as it is printed.
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 640, height: 900 });
    assert.equal(await paper(), "rgb(255, 255, 255)");
    assert.equal(await page.locator(".dock:visible, .masthead:visible").count(), 0);
    assert.ok(await page.locator(".tree").evaluateAll((trees) => trees.every((t) => t.scrollWidth <= t.clientWidth)));
    assert.deepEqual(await layoutFaults(page), []);
  }));

test("the site works under a sub-path", async () => {
  const home = await host(site, "/deep/er/");
  await visit(`${home}programs/compose.pml.html`, async (page) => {
    await page.click("[name=first]");
    assert.match(await textOf(page, ".count"), /^1 \//);
    await page.click(".home");
    await page.waitForURL(`${home}index.html`);
    await started(page);
  }, { home });
});

test("strokes and boxes are drawn, and a figure that was folded away is laid out", () =>
  visit(urlOf(path.join(site, "3-folded.html")), async (page) => {
    const box = (part) => page.locator(part).boundingBox();
    // Firefox draws the stroke by itself.
    assert.deepEqual(await box("[class^=menclose-]"), isFirefox ? null : await box("menclose"));
    const style = (part, name) => page.locator(part).evaluate((it, name) => getComputedStyle(it)[name], name);
    assert.match(await style("[class^=menclose-]", "backgroundImage"), /gradient/);
    assert.equal(await style(".boxed", "borderTopStyle"), "solid");
    assert.ok(await page.locator("#figure-1").isHidden());
    await page.getByText("Solution").click();
    assert.ok(await page.locator("#figure-1 .tree").isVisible());
    assert.deepEqual(await layoutFaults(page), []);
  }));
