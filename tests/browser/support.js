// What the browser tests share: running whytype, and opening a page under watch.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { browserFor, closeBrowsers } from "./browsers.js";

export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "whytype-"));

after(async () => {
  await closeBrowsers();
  fs.rmSync(scratch, { recursive: true });
});

/** Runs whytype. A fault in the program is no failure. */
export function whytype(words, input = "") {
  const ran = spawnSync(process.env.WHYTYPE ?? "target/debug/whytype", words, { input, encoding: "utf8" });
  assert.ok(ran.status === 0 || (ran.status === 1 && words[0] !== "site"), ran.error ?? ran.stderr);
  return ran.stdout;
}

export const urlOf = (file) => pathToFileURL(file).href;

/** The address of the page for a program, in PicoML unless the options say otherwise. */
export function explain(program, ...options) {
  const file = path.join(fs.mkdtempSync(path.join(scratch, "page-")), "page.html");
  const language = options.includes("-l") ? [] : ["-l", "picoml"];
  whytype(["explain", "-", "--format", "html", "-o", file, ...language, ...options], program);
  return urlOf(file);
}

export function started(page) {
  return page.waitForFunction(() => !document.querySelector(".explanation:not([data-started])"));
}

/** Gives `use` the page at `url`, and fails if it logs an error or asks for anything outside `home`. */
export async function visit(url, use, { home = urlOf(scratch), ...options } = {}) {
  const context = await (await browserFor(options)).newContext({ viewport: { width: 1440, height: 900 }, ...options });
  // These tests judge no speed, and the machine may be busy.
  context.setDefaultTimeout(180_000);
  const [page, faults] = [await context.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => faults.push(message.text()));
  page.on("requestfailed", (request) => faults.push(`failed: ${request.url()}`));
  page.on("request", (request) => {
    if (!request.url().startsWith(home) && !/^(data|blob):/.test(request.url())) faults.push(request.url());
  });
  try {
    await page.goto(url);
    if (options.javaScriptEnabled !== false) await started(page);
    await use(page);
    assert.deepEqual([...new Set(faults)], []);
  } finally {
    await context.close();
  }
}

/** The text of all that matches, joined. */
export async function textOf(page, selector) {
  return (await page.locator(selector).allTextContents()).join("");
}

/**
 * Text whose font is on its way is invisible, and has the widths of another font. A page without a script does
 * not wait for its fonts, and runs no timers, so it is asked again and again from outside.
 */
async function fontsArrived(page) {
  const loading = () => {
    document.body.getBoundingClientRect();
    return [...document.fonts].some((font) => font.status === "loading");
  };
  while (await page.evaluate(loading)) await setTimeout(20);
}

/** What is wrong with the layout: text of a tree that overlaps or is cut off, or a page that scrolls sideways. */
export async function layoutFaults(page) {
  await fontsArrived(page);
  return page.evaluate(() => {
    const faults = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
    for (const tree of document.querySelectorAll(".tree")) {
      const frame = tree.getBoundingClientRect();
      const [left, right] = [frame.left - tree.scrollLeft, frame.left - tree.scrollLeft + tree.scrollWidth];
      const texts = [...tree.querySelectorAll(".claim, .draft, .label, .above")];
      const boxes = texts
        .filter((text) => text.checkVisibility({ visibilityProperty: true }))
        .flatMap((text) => [...text.getClientRects()].map((box) => ({ text, box })));
      for (const [index, { text, box }] of boxes.entries()) {
        if (box.left < left - 1 || box.right > right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1) {
          faults.push(`${text.textContent} is cut off`);
        }
        for (const { text: other, box: next } of boxes.slice(index + 1)) {
          const across = Math.min(box.right, next.right) - Math.max(box.left, next.left);
          const down = Math.min(box.bottom, next.bottom) - Math.max(box.top, next.top);
          if (other === text || across <= 1 || down <= 2) continue;
          faults.push(`${text.textContent} overlaps ${other.textContent}`);
        }
      }
    }
    return faults;
  });
}
