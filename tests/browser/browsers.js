// The browser that the tests run in: `chromium`, or else what WHYTYPE_BROWSER names, such as `firefox-esr`.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { chromium, firefox } from "playwright-core";

const name = process.env.WHYTYPE_BROWSER ?? "chromium";
export const isFirefox = name.startsWith("firefox");

const executablePath = process.env.PATH.split(path.delimiter).map((at) => path.join(at, name)).find(fs.existsSync);
assert.ok(executablePath, `these tests need \`${name}\` on PATH`);

/** Left to itself, Firefox asks its maker for settings and studies. The tests use only files and 127.0.0.1. */
const OFFLINE = {
  "network.dns.disabled": true,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "app.normandy.enabled": false,
  "app.shield.optoutstudies.enabled": false,
};

/** The browsers that have been started, by their preferences. */
const running = new Map();

/**
 * An ordinary Firefox is driven through WebDriver BiDi, which cannot turn off the script of one page or make it dark.
 * So there is one browser for each such setting.
 */
export function browserFor({ javaScriptEnabled = true, colorScheme = "light" }) {
  const firefoxUserPrefs = {
    "javascript.enabled": javaScriptEnabled,
    "layout.css.prefers-color-scheme.content-override": colorScheme === "dark" ? 0 : 1,
    "dom.events.testing.asyncClipboard": true,
    ...OFFLINE,
  };
  const key = isFirefox ? JSON.stringify(firefoxUserPrefs) : "";
  if (!running.has(key)) {
    // Without this variable, a release of Firefox ignores the choice of a server for its settings.
    const env = { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" };
    const options = isFirefox ? { channel: "moz-firefox", firefoxUserPrefs, env } : {};
    running.set(key, (isFirefox ? firefox : chromium).launch({ executablePath, ...options }));
  }
  return running.get(key);
}

export async function closeBrowsers() {
  for (const browser of running.values()) await (await browser).close();
}
