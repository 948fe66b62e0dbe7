// @ts-check
// Passes the page's events to src/viewer/page_input_web.cpp.
import { element } from "./services.js";

/** @typedef {(kind: string, values?: { x?: number, y?: number, number?: number, text?: string }) => void} Send */

/**
 * As Window::takeKeys() names it.
 * @param {KeyboardEvent} event
 */
function nameOfKey(event) {
  /** @type {Record<string, string>} */
  const names = { " ": "Space", "+": "Plus", "=": "Plus", "-": "Minus" };
  const name = names[event.key] ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key.replace("Arrow", ""));
  const hasShift = event.shiftKey && name !== "Plus";
  return (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.altKey ? "Alt+" : "") + (hasShift ? "Shift+" : "") + name;
}

/** @param {Send} send @param {KeyboardEvent | MouseEvent} event */
function sendModifiers(send, event) {
  send("modifiers", { x: Number(event.ctrlKey || event.metaKey), y: Number(event.shiftKey) });
}

/**
 * Each key goes up at once, since a Mac reports no release while Command is held.
 * @param {Send} send @param {string} text
 */
function tap(send, text, number = 0) {
  send("key down", { text, number });
  send("key up", { text });
}

/** @param {Send} send */
function listenToPointers(send) {
  const canvas = element("canvas");
  /** @param {string} finger @param {string} [button] @returns {(event: PointerEvent) => void} */
  const pass = (finger, button) => (event) => {
    const place = { x: event.clientX, y: event.clientY };
    if (event.pointerType === "touch") return send(finger, { ...place, number: event.pointerId });
    sendModifiers(send, event);
    send("move", place);
    if (button) send(button, { number: [0, 2, 1][event.button] ?? 0 });
  };
  canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener("pointerdown", pass("finger lands", "press"));
  canvas.addEventListener("pointermove", pass("finger moves"));
  canvas.addEventListener("pointerup", pass("finger lifts", "release"));
  canvas.addEventListener("pointercancel", pass("finger lifts", "release"));
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || send("leave"));
  // A press must leave the keyboard with the text box.
  for (const kind of ["contextmenu", "mousedown"]) canvas.addEventListener(kind, (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as small turns with Ctrl.
    const isPinch = event.ctrlKey && Math.abs(event.deltaY) < 50;
    const notch = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? (isPinch ? 22 : 100) : 3;
    send("wheel", { x: -event.deltaX / notch, y: -event.deltaY / notch });
  }, { passive: false });
}

/** @param {Send} send */
function listenToKeys(send) {
  const typing = element("typing");
  // The browser keeps these. Its paste comes as an event of its own.
  const browsers = /^(F5|F11|F12|Alt\+.*|Ctrl\+(Shift\+)?[RVLTWNIJ]|Ctrl\+(Shift\+)?Tab|Process|Unidentified|Dead)$/;
  addEventListener("keydown", (event) => {
    const name = nameOfKey(event);
    sendModifiers(send, event);
    if (browsers.test(name) || event.isComposing) return;
    const isLetter = [...event.key].length === 1 && !event.metaKey && (!event.ctrlKey || event.altKey);
    if (isLetter && document.activeElement === typing) return;
    event.preventDefault();
    if (!event.repeat || /Left|Right|Up|Down|Backspace|Delete/.test(name)) tap(send, name, event.keyCode);
    if (isLetter) send("text", { text: event.key });
  });
  addEventListener("keyup", (event) => sendModifiers(send, event));
  addEventListener("blur", () => send("modifiers"));
  // A phone's keyboard names no keys, so its work is read from how the text changes. The padding is for it to delete.
  const padding = " ".repeat(200);
  let typed = padding;
  typing.addEventListener("focus", () => { typing.value = typed = padding; });
  typing.addEventListener("input", () => {
    let same = 0;
    while (same < typed.length && typed[same] === typing.value[same]) ++same;
    for (let index = same; index < typed.length; ++index) tap(send, "Backspace");
    send("text", { text: typing.value.slice(same) });
    typed = typing.value;
  });
  document.addEventListener("paste", (event) => {
    event.preventDefault();
    send("clipboard", { text: event.clipboardData?.getData("text") ?? "" });
    send("modifiers", { x: 1 });
    tap(send, "Ctrl+V");
    send("modifiers");
  });
}

/** @param {import("./services.js").Program} program @param {Send} send */
function listenForFiles(program, send) {
  const largest = 1e9;
  /** @param {File | undefined} file */
  async function open(file) {
    if (!file) return;
    const path = `/opened/${file.name}`;
    // The program says that there is no such file if it cannot be read.
    const bytes = file.size < largest ? await file.arrayBuffer().catch(() => null) : null;
    if (bytes) program.FS.writeFile(path, new Uint8Array(bytes), { canOwn: true });
    send("open", { text: path });
  }
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    open(event.dataTransfer?.files[0]);
  });
  element("picker").addEventListener("change", () => open(element("picker").files?.[0]).then(() => { element("picker").value = ""; }));
  addEventListener("hashchange", () => send("open", { text: location.href }));
}

/** @param {import("./services.js").Program} program */
export function listen(program) {
  /** @type {Send} */
  const send = (kind, { x = 0, y = 0, number = 0, text = "" } = {}) => {
    // The text goes on the stack, and the program takes no more than this anyway.
    const longest = 1 << 20;
    program.ccall("takePageEvent", null, ["string", "number", "number", "number", "string"], [kind, x, y, number, text.slice(0, longest)]);
  };
  const sendSize = () => {
    const { width, height } = element("canvas").getBoundingClientRect();
    send("size", { x: width, y: height });
    send("density", { x: devicePixelRatio });
  };
  // Moving the window to another screen changes the ratio, and nothing else.
  const watchDensity = () => {
    sendSize();
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, { once: true });
  };
  watchDensity();
  addEventListener("resize", sendSize);
  document.addEventListener("fullscreenchange", () => send("full screen", { number: Number(document.fullscreenElement !== null) }));
  listenToPointers(send);
  listenToKeys(send);
  listenForFiles(program, send);
}
