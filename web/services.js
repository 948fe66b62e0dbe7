// @ts-check
// What the program asks of the page, through askPage() of src/base/page.h.

/**
 * @typedef {object} Program
 * @property {any} FS
 * @property {Record<string, string>} ENV
 * @property {(name: string, result: null, types: string[], values: (string | number)[]) => void} ccall
 * @property {Record<string, (text: string) => unknown>} services
 */

const preferences = "/settings/greenbrot/window.txt";

/** @param {string} id */
export const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {unknown} reason */
export function showFailure(reason) {
  if (element("notice").dataset.hasFailed) return;
  element("notice").dataset.hasFailed = "yes";
  element("notice").textContent = `greenbrot cannot run: ${reason}.`;
  element("notice").hidden = false;
}

/** @param {Program} program */
export function restoreSettings(program) {
  program.FS.mkdirTree("/settings/greenbrot");
  program.FS.mkdir("/opened");
  program.FS.writeFile(preferences, localStorage.getItem(preferences) ?? "");
}

/** @param {string} name @param {Uint8Array} bytes */
function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {Program} program @returns {Program["services"]} */
export function servicesFor(program) {
  let link = location.hash;
  let timer = 0;
  const writeLink = () => {
    timer = 0;
    history.replaceState(null, "", link);
  };
  return {
    reveal() { element("notice").hidden = true; },
    fail: showFailure,
    address: () => location.origin + location.pathname,
    link: () => location.hash.length > 1 ? location.href : "",
    // Safari allows only ten changes of the address in a second.
    setLink(text) {
      link = text;
      timer ||= setTimeout(writeLink, 150);
    },
    setTitle(text) { document.title = text; },
    showCursor(name) { element("canvas").style.cursor = name; },
    hasFingers: () => matchMedia("(pointer: coarse)").matches ? "yes" : "",
    showKeyboard() { element("typing").focus(); },
    hideKeyboard() { element("canvas").focus(); },
    fillScreen() { document.documentElement.requestFullscreen?.().catch(() => {}); },
    leaveFullScreen() { document.exitFullscreen().catch(() => {}); },
    copy(text) { navigator.clipboard.writeText(text).catch(() => prompt("The browser keeps the clipboard shut. Copy this:", text)); },
    pickFile() { element("picker").click(); },
    // WebAssembly has 2 GB at most, and a phone ends a page long before that.
    memoryLimit() {
      const gigabytes = /** @type {any} */ (navigator).deviceMemory ?? (matchMedia("(pointer: coarse)").matches ? 3 : 8);
      return Math.min(1.5e9, gigabytes * 0.25e9);
    },
    takeFile(path) {
      if (path === preferences) localStorage.setItem(path, program.FS.readFile(path, { encoding: "utf8" }));
      if (path.startsWith("/settings/")) return;
      download(path.slice(path.lastIndexOf("/") + 1), program.FS.readFile(path));
      program.FS.unlink(path);
    },
  };
}
