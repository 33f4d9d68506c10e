// Opens the page that is named on the command line in Chromium, steps it, and prints the cells of one table row.

import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const PRESSES = 30;

/**
 * Runs in the page.
 * @param {number} presses In each direction, from each of three places.
 * @returns {Promise<{steps: number, delays: number[]}>} Milliseconds from a key to the end of the next frame.
 */
async function step(presses) {
  const slider = /** @type {HTMLInputElement} */ (document.querySelector("[type=range]"));
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const [steps, delays] = [Number(slider.max), /** @type {number[]} */ ([])];
  for (const share of [0.1, 0.5, 0.9]) {
    slider.valueAsNumber = Math.round(steps * share);
    slider.dispatchEvent(new Event("input"));
    for (const key of [...Array(presses).fill("ArrowRight"), ...Array(presses).fill("ArrowLeft")]) {
      await painted();
      const [start, before] = [performance.now(), slider.value];
      document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
      if (slider.value === before) throw new Error("the page did not step");
      await painted();
      delays.push(performance.now() - start);
    }
  }
  return { steps, delays: delays.sort((a, b) => a - b) };
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(pathToFileURL(process.argv[2]).href);
  await page.waitForSelector(".explanation[data-started]");
  const opened = await page.evaluate(() => performance.now());
  const rules = await page.locator(".derivation .bar").count();
  const { steps, delays } = await page.evaluate(step, PRESSES);
  const times = [opened, ...[0.5, 0.95].map((share) => delays[Math.floor(delays.length * share)])];
  console.log([rules, steps, ...times.map((time) => `${time.toFixed(0)} ms`)].join(" | "));
} finally {
  await browser.close();
}
