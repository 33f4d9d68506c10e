// A page that is open under `whytype serve` while its lesson is edited.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { allowCancelledRequests } from "./navigation.js";
import { serve } from "./servers.js";
import { scratch, textOf, visit } from "./support.js";

/** In one move, or the server might build the lesson while it is empty. */
function write(text) {
  fs.writeFileSync(path.join(scratch, ".draft"), text);
  fs.renameSync(path.join(scratch, ".draft"), path.join(scratch, "lesson.md"));
}

write("# First draft");
const home = await serve(scratch);

test("an edit reaches the page, and a fault shows over the last good site", () =>
  visit(`${home}lesson.html`, async (page) => {
    allowCancelledRequests(page);
    write("# Second draft");
    await page.waitForSelector("h1:text('Second draft')");

    write('# Third draft\n```picoml explain\n1 + "<b>"\n```\n');
    await page.waitForSelector(".build-error");
    assert.match(await textOf(page, ".build-error pre"), /^lesson\.md:2.*1 \+ "<b>"/s);
    await page.reload();
    await page.waitForSelector(".build-error");
    assert.equal(await textOf(page, "h1"), "Second draft");

    write("# Second draft");
    await page.waitForSelector(".build-error", { state: "hidden" });
  }, { home }));
