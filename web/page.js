// @ts-check
// Starts the viewer. The whole interface is the program's; the page only passes events in and files out.
import { listen } from "./input.js";
import { restoreSettings, servicesFor, showFailure } from "./services.js";

/** @returns {Promise<boolean>} false if the page is loading again, this time through the service worker. */
async function isolate() {
  const mark = "greenbrot has loaded again";
  if (crossOriginIsolated) {
    sessionStorage.removeItem(mark);
    return true;
  }
  if (!isSecureContext) throw new Error("it needs threads, which a browser allows only at an address that starts with https");
  const refusal = new Error("it needs threads, and this browser does not allow them here. Try a window of its own that is not private");
  try {
    const hasTried = sessionStorage.getItem(mark) !== null;
    sessionStorage.removeItem(mark);
    if (hasTried) throw refusal;
    await navigator.serviceWorker.register("isolate.js");
    await navigator.serviceWorker.ready;
    sessionStorage.setItem(mark, "");
  } catch {
    throw refusal;
  }
  // Chromium may keep this first page, and bring it back at the user's next reload.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  location.reload();
  return false;
}

async function start() {
  if (!await isolate()) return;
  if (!("transferControlToOffscreen" in HTMLCanvasElement.prototype)) throw new Error("this browser is too old to draw from a thread");
  const { default: createProgram } = await import("./greenbrot.js");
  /** @type {import("./services.js").Program} */
  const program = /** @type {any} */ ({
    canvas: document.getElementById("canvas"),
    onAbort: showFailure,
    preRun() {
      restoreSettings(program);
      // For scripts that work the page: the file says where each control is.
      if (new URLSearchParams(location.search).has("controls")) {
        program.ENV.GREENBROT_CONTROL_MAP = "/settings/controls";
        Object.assign(window, { program });
      }
    },
    onRuntimeInitialized() {
      program.services = servicesFor(program);
      listen(program);
    },
  });
  await createProgram(program);
}

addEventListener("error", (event) => showFailure(event.message));
start().catch((error) => showFailure(error.message));
