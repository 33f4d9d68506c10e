// The playground twice over: as static files with the WebAssembly module, and under `whytype serve`.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { addressOf, allowCancelledRequests } from "./navigation.js";
import { host, serve } from "./servers.js";
import { layoutFaults, scratch, textOf, visit, whytype } from "./support.js";

const [course, site] = [path.join(scratch, "course"), path.join(scratch, "site")];
fs.cpSync("examples", course, { recursive: true });
fs.writeFileSync(path.join(course, "lesson.md"), '# L\n```picoml explain assume="f : int -> bool"\nf (1 + 2)\n```\n');
whytype(["site", course, "-o", site, "--playground", "target/whytype.wasm"]);
const homes = { module: await host(site, "/under/a/path/"), serve: await serve(course) };

const settled = (page) => page.waitForSelector(".result[aria-busy=false]", { state: "attached" });

async function verdictOn(page, code) {
  await page.fill("[name=code]", code);
  await settled(page);
  return textOf(page, "#verdict");
}

function play(home, address, use) {
  return visit(home + address, async (page) => {
    allowCancelledRequests(page);
    await settled(page);
    await use(page);
  }, { home: new URL(home).origin });
}

for (const [engine, home] of Object.entries(homes)) {
  test(`${engine}: a well-typed, an ill-typed and a diverging program`, () =>
    play(home, "playground.html", async (page) => {
      await page.fill("[name=code]", "");
      await page.keyboard.type("fun f -> fun x -> f (f x)");
      await settled(page);
      assert.equal(await textOf(page, "#verdict"), "The type is ('a -> 'a) -> 'a -> 'a");
      assert.match(await textOf(page, ".result .derivation"), /T-App/);
      assert.deepEqual(await layoutFaults(page), []);

      assert.match(await verdictOn(page, '1;;\n("😀<b>", missing)'), /^Line 2, column 10: .*missing/);
      assert.equal(await textOf(page, ".marks mark"), "missing");
      await verdictOn(page, "1 + true");
      assert.match(await textOf(page, ".result .outcome.failed"), /bool/);

      assert.equal(await verdictOn(page, "let rec loop x = loop x in loop 0"), "The type is 'a");
      await page.selectOption("[name=mode]", "eval");
      await settled(page);
      assert.match(await textOf(page, "#verdict"), /did not end within the limit of [\d,]+ rule applications/);
      assert.equal(await verdictOn(page, "6 * 7"), "The value is 42");
    }));

  test(`${engine}: the address holds the program and the step`, () =>
    play(home, "playground.html", async (page) => {
      const code = '(* a&b=c #1 + 100% λ *)\nfun x -> (x, "é")';
      await verdictOn(page, code);
      await page.click(".result [name=first]");
      await page.click(".result [name=next]");
      await play(home, (await addressOf(page)).slice(home.length), async (other) => {
        assert.equal(await other.inputValue("[name=code]"), code);
        assert.equal(await other.inputValue("[type=range]"), "2");
      });
    }));

  test(`${engine}: a figure's page leads to the playground, with what it assumes`, () =>
    visit(`${home}lesson/figure-1.html`, async (page) => {
      allowCancelledRequests(page);
      await page.click(".try a");
      await settled(page);
      assert.equal(await textOf(page, "#verdict"), "The type is bool");
    }, { home: new URL(home).origin }));
}

// People have saved links like these. Add to the table, and never change a line of it.
const LINKS = [
  ["v=1&lang=picoml&code=1+%2B+2", /^The type is int$/],
  ["v=1&lang=picoml&mode=eval&full=1&code=1+%2B+2&step=2", /^The value is 3$/],
  ["v=1&lang=picoml&mode=unify&code=%27a+%3D+int", /^There is no error/],
  ["v=1&lang=picoml&assume=f+%3A+int+-%3E+bool&assume=x+%3A+int&code=f+x", /^The type is bool$/],
  ["v=1&lang=v&code=true", /^The type is Bool$/],
  ["v=1&lang=cobol&code=1", /cobol, which this site does not have/],
  ["v=9999&lang=picoml&code=1", /later release/],
];

test("links of every format open", () =>
  play(homes.module, "playground.html", async (page) => {
    for (const [link, expected] of LINKS) {
      await page.goto("about:blank");
      await page.goto(`${homes.module}playground.html#${link}`);
      await settled(page);
      assert.match(await textOf(page, "#verdict"), expected);
    }
  }));

test("a language brings its example unless the program is the reader's own, and Back returns", () =>
  play(homes.module, "playground.html", async (page) => {
    await page.selectOption("[name=lang]", "flang");
    await settled(page);
    assert.match(await textOf(page, "[name=example] :checked"), /\.fl$/);
    await verdictOn(page, "true");
    await page.selectOption("[name=lang]", "picoml");
    await settled(page);
    assert.equal(await page.inputValue("[name=code]"), "true");
    await page.selectOption("[name=example]", { label: "twice.pml" });
    await settled(page);
    await page.goBack();
    await page.waitForFunction(() => document.querySelector("[name=code]").value === "true");
  }));

test("the module names the limit that a program passes, and goes on working", () =>
  play(homes.module, "playground.html", async (page) => {
    assert.match(await verdictOn(page, `${"(".repeat(5000)}1${")".repeat(5000)}`), /nesting here is past the limit/);
    const doubling = `let f x = (x, x) in ${"let f x = f (f x) in ".repeat(8)}f`;
    assert.match(await verdictOn(page, doubling), /past the limit/);
    assert.equal(await verdictOn(page, "1"), "The type is int");
  }));

/** A module whose functions `reserve`, `answer` and `length` are all one, made of `instructions`. */
function moduleOf(instructions) {
  const sized = (bytes) => [bytes.length, ...bytes];
  const exported = (name, kind) => [...sized(Buffer.from(name)), kind, 0];
  const exports = [...exported("memory", 2), ...["reserve", "answer", "length"].flatMap((name) => exported(name, 0))];
  const body = sized([0, ...instructions, 0x0b]);
  const sections = { 1: [1, 0x60, 0, 0], 3: [1, 0], 5: [1, 0, 1], 7: [4, ...exports], 10: [1, ...body] };
  const bytes = Object.entries(sections).flatMap(([id, content]) => [Number(id), ...sized(content)]);
  return Buffer.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...bytes]);
}

async function replaceModule(page, instructions) {
  await page.route("**/*.wasm", (route) => route.fulfill({ body: moduleOf(instructions) }));
  await page.reload();
}

test("a module that overflows the stack gives a message, and one that never ends is stopped", () =>
  play(homes.module, "playground.html", async (page) => {
    const [callItself, loopForever] = [[0x10, 0], [0x03, 0x40, 0x0c, 0, 0x0b]];
    await replaceModule(page, callItself);
    assert.match(await verdictOn(page, "1"), /past the limit of the browser's stack/);
    const [worker] = await Promise.all([page.waitForEvent("worker"), replaceModule(page, loopForever)]);
    await Promise.all([new Promise((closed) => worker.once("close", closed)), page.fill("[name=code]", "2")]);
  }));

function askModule(page, question) {
  return page.evaluate(async (question) => {
    window.engine ??= (await import("./playground/js/engines.js")).inWorker("playground/whytype.wasm");
    return window.engine(question);
  }, question);
}

test("the module answers as the native library does on every example", () =>
  play(homes.module, "playground.html", async (page) => {
    const files = fs.readdirSync("examples", { recursive: true }).filter((file) => path.extname(file));
    assert.ok(files.length > 40);
    for (const file of files) {
      for (const mode of ["check", "eval"]) {
        const question = { lang: path.dirname(file), mode, code: fs.readFileSync(path.join("examples", file), "utf8") };
        const reply = await fetch(`${homes.serve}.whytype/answer`, { method: "POST", body: JSON.stringify(question) });
        const native = await reply.json();
        const answer = await askModule(page, question);
        assert.ok(answer.markup || /cannot be run/.test(answer.error), `${file}: ${answer.error}`);
        assert.deepEqual(answer, native, `${file}, ${mode}`);
      }
    }
  }));

// A language, what stands before the nest, what opens a level, the innermost part, what closes a level, and the rest.
const NESTS = [
  ["picoml", "", "let x = 1 in ", "x", "", ""],
  ["simplescala", "", "if (true) 1 else ", "2", "", ""],
  ["v", "", "fn x => ", "x", "", ""],
  ["flang", "", "(", "1", ")", ""],
  ["flang", "", "", "1", " + 1", ""],
  ["flang", "", "if True then 1 else ", "2", "", ""],
  ["flang", "", "{ let x = 1; ", "x", " }", ""],
  ["flang", "fun f (x : Integer) -> Integer = x;\n", "f (", "1", ")", ""],
  ["flang", "fun f (x : ", "Integer -> ", "Integer", "", ") -> Integer = 1;\n0"],
  ["stlc", "", "1 + (", "1", ")", ""],
  ["hm", "", "let x = 1 in ", "x", "", ""],
  ["sail", "let x : int = ", "(", "1", ")", ""],
  ["sail", "$include <arith.sail>\nlet x : int = ", "", "1", " + 1", ""],
  ["sail", "let x : int = ", "if true then 1 else ", "2", "", ""],
  ["sail", "let x : int = ", "{ let y = 1; ", "y", " }", ""],
  ["sail", "let x : int = ", "match 1 { y => ", "y", " }", ""],
  ["sail", "val f : int -> int\nlet x : int = ", "f(", "1", ")", ""],
  ["sail", "let x : range(0, ", "1 + (", "1", ")", ") = 1"],
  ["sail", "val f : ", "(int, ", "int", ")", " -> unit"],
];

// The stack that a level takes depends on how far the browser has optimised the module, so this keeps a margin.
const DEEP = 120;

test("the module explains deep nesting in every language, and names its limit", () =>
  play(homes.module, "playground.html", async (page) => {
    for (const [lang, before, open, inside, close, after] of NESTS) {
      const faultAt = async (depth) => {
        const code = before + open.repeat(depth) + inside + close.repeat(depth) + after;
        const { summary, error } = await askModule(page, { lang, code });
        return error ?? summary.diagnostics[0]?.message;
      };
      assert.equal(await faultAt(DEEP), undefined, `${lang}: ${open}${close}`);
      if (open === "(") assert.match(await faultAt(5000), /nesting here is past the limit of 250/, lang);
    }
  }));
