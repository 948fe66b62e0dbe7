// @ts-check
// Starts the viewer. The whole interface is the program's; the page only passes events in and files out.
import { listen } from "./input.js";
import { restoreSettings, servicesFor, showFailure } from "./services.js";

/** @returns {Promise<boolean>} false if the page is loading again, this time through the service worker. */
async function isolate() {
  const address = new URL(location.href);
  const hasTried = address.searchParams.has("again");
  if (hasTried) {
    address.searchParams.delete("again");
    history.replaceState(null, "", address);
  }
  if (crossOriginIsolated) return true;
  if (!isSecureContext) throw new Error("it needs threads, which a browser allows only at an address that starts with https");
  const refusal = new Error("it needs threads, and this browser does not allow them here. Try a window of its own that is not private");
  if (hasTried) throw refusal;
  try {
    await navigator.serviceWorker.register("isolate.js");
    await navigator.serviceWorker.ready;
  } catch {
    throw refusal;
  }
  // After reload(), Chromium would keep this first page, and bring it back with its old scene at the user's next reload.
  address.searchParams.set("again", "");
  location.replace(address);
  return false;
}

async function start() {
  if (!await isolate()) return;
  if (!("transferControlToOffscreen" in HTMLCanvasElement.prototype)) throw new Error("this browser is too old to draw from a thread");
  const { default: createProgram } = await import(new URL("greenbrot.js", import.meta.url).href);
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
