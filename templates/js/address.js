// The address holds the view and the step: `#step=14&types=solved`.

export function readAddress() {
  return new URLSearchParams(location.hash.slice(1));
}

/** Browsers allow about three changes of the address a second, over time. */
const BURST = 30;
const PAUSE = 400;
let recentChanges = 0;
let pendingChange = 0;

/** @param {URLSearchParams} state */
export function writeAddress(state) {
  const write = () => history.replaceState(null, "", `#${state}`);
  clearTimeout(pendingChange);
  if (recentChanges < BURST) {
    recentChanges += 1;
    setTimeout(() => (recentChanges -= 1), BURST * PAUSE);
    write();
  } else {
    pendingChange = window.setTimeout(write, PAUSE);
  }
}
