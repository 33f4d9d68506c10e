// Leaving a page without a race against what it is still doing.

/** The browser, and so `page.url()`, hears of a script's change to the address only some time later. */
export function addressOf(page) {
  return page.evaluate(() => location.href);
}

/** Loads the page afresh from the address that it has given itself. */
export async function reopen(page) {
  await Promise.all([page.waitForEvent("load"), page.evaluate(() => void setTimeout(() => location.reload()))]);
}

/**
 * For a test in which a reload, or the end of a worker, may cut a request short: under `serve` a page is always asking.
 * A request that really fails still fails the test, through its message in the console.
 */
export function allowCancelledRequests(page) {
  page.removeAllListeners("requestfailed");
}
