// `explain --format svg` in Chromium, held against rsvg-convert on a machine with no fonts.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { explain, scratch, visit, whytype } from "./support.js";

const noFonts = path.join(scratch, "fonts.conf");
fs.writeFileSync(noFonts, "<fontconfig></fontconfig>");

/** Runs in the page: how many pixels are dark in the first image, and how many differ much in the second. */
async function compare(addresses) {
  const images = addresses.map((src) => Object.assign(new Image(), { src }));
  await Promise.all(images.map((image) => image.decode()));
  const { width, height } = images[0];
  const [ours, theirs] = images.map((image) => {
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0, width, height);
    return context.getImageData(0, 0, width, height).data.filter((_, index) => index % 4 === 1);
  });
  const differs = (green, index) => Math.abs(green - theirs[index]) > 128;
  return { dark: ours.filter((green) => green < 128).length, different: ours.filter(differs).length };
}

for (const example of ["picoml/twice.pml", "picoml/error_occurs.pml", "sail/division.sail"]) {
  test(`${example} looks the same in both`, () =>
    visit(explain("1"), async (page) => {
      const picture = whytype(["explain", `examples/${example}`, "--format", "svg"]);
      const [, ...box] = picture.match(/viewBox="0 0 (\d+) (\d+)"/);
      const [width, height] = box.map((units) => String(Math.round(units / 3)));
      const env = { ...process.env, FONTCONFIG_FILE: noFonts };
      const png = execFileSync("rsvg-convert", ["-w", width, "-h", height], { input: picture, env, maxBuffer: 1e8 });
      const address = (type, bytes) => `data:image/${type};base64,${Buffer.from(bytes).toString("base64")}`;
      const { dark, different } = await page.evaluate(compare, [address("png", png), address("svg+xml", picture)]);
      assert.ok(dark > 5000 && different < dark / 50, `${different} of ${dark}`);
    }));
}
