// The address holds the view and the step: `#step=14&types=solved`.

export function readAddress() {
  return new URLSearchParams(location.hash.slice(1));
}

/** Browsers allow about three changes of the address a second, over time. */
const BURST = 30;
const PAUSE = 400;
let recentChanges = 0;
let pendingChange = 0;

/** Whatever else the address holds is not the view's to change: in the playground, the program. */
const VIEW_FIELDS = ["step", "judgment", "types", "figure"];

/** @param {URLSearchParams} state */
export function writeAddress(state) {
  const write = () => {
    const others = [...readAddress()].filter(([name]) => !VIEW_FIELDS.includes(name));
    history.replaceState(null, "", `#${new URLSearchParams([...others, ...state])}`);
  };
  clearTimeout(pendingChange);
  if (recentChanges < BURST) {
    recentChanges += 1;
    setTimeout(() => (recentChanges -= 1), BURST * PAUSE);
    write();
  } else {
    pendingChange = window.setTimeout(write, PAUSE);
  }
}
