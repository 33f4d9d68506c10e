// Under `whytype serve`: reloads the page when the site changes, and shows why a build failed.
// It asks again and again, as a connection held open by each tab would use up the browser's six.

const PAUSE = 400;
const PAUSE_WITHOUT_SERVER = 3000;

/** @param {HTMLElement} notice */
async function keepCurrent(notice) {
  for (;;) {
    /** @type {{ version: string, error: string | null } | null} */
    const status = await fetch(new URL("status", import.meta.url)).then((reply) => reply.json()).catch(() => null);
    if (status && status.version !== notice.dataset.version) return location.reload();
    const message = notice.querySelector("pre");
    if (status && message && message.textContent !== (status.error ?? "")) {
      message.textContent = status.error;
      notice.hidden = status.error === null;
    }
    await new Promise((resume) => setTimeout(resume, status ? PAUSE : PAUSE_WITHOUT_SERVER));
  }
}

const notice = document.querySelector(".build-error");
if (notice instanceof HTMLElement) keepCurrent(notice);
