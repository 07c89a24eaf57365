// The browser's side of kin/web/browser.py. It carries out requests and reports events; it decides nothing.
import "../page.css";
import { assetUrl, toBase64 } from "./files.js";
import { renderTree } from "./tree.js";
import { Viewer } from "./viewer.js";
import { Jobs } from "./jobs.js";
import "./keys.js";

const root = document.documentElement;
const queue = [];
let dispatch = null;
let busy = false;

// Rendering can itself raise events (a removed field blurs), so they wait until Python has returned.
function send(region, handler, value = "") {
  queue.push([region, handler, value]);
  flush();
}

function flush() {
  if (busy || !dispatch) return;
  busy = true;
  try {
    while (queue.length) dispatch(...queue.shift());
  } catch (error) {
    browser.toast("Kin itself has a fault here, so the results may be out of date. Reload the page.");
    throw error;
  } finally {
    busy = false;
  }
}

const viewer = Viewer.create(document.getElementById("canvas"));
const jobs = new Jobs((message) => send("app", "job", message));
let toastTimer;
let frameRequested = false;

const browser = {
  connect(handler) {
    dispatch = handler;
    flush();
  },
  render: (region, tree) => renderTree(JSON.parse(tree), document.getElementById(region), send.bind(null, region)),
  draw: (layer, shapes) => viewer?.draw(layer, JSON.parse(shapes)),
  frameScene: (bounds) => viewer?.frame(JSON.parse(bounds)),
  look: (view) => viewer?.look(view),
  hasCanvas: () => viewer !== null,
  requestFrame() {
    if (frameRequested) return;
    frameRequested = true;
    requestAnimationFrame(() => {
      frameRequested = false;
      send("app", "frame");
    });
  },
  setAttribute(name, value) {
    if (root.dataset[name] !== value) root.dataset[name] = value;
  },
  toggleTheme() {
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
  },
  focus: (selector) => queueMicrotask(() => document.querySelector(selector)?.focus()),
  async copy(text, done) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // Pages served over plain http, and some frames, have only the older way.
      const box = Object.assign(document.createElement("textarea"), { value: text });
      const focused = document.activeElement;
      (document.querySelector("dialog[open]") ?? document.body).append(box);
      box.select();
      if (!document.execCommand("copy")) done = "This browser did not allow copying.";
      box.remove();
      focused?.focus();
    }
    browser.toast(done);
  },
  toast(text) {
    const toast = document.getElementById("toast");
    toast.textContent = text;
    toast.popover = "manual"; // the top layer, so that it shows over a dialog
    toast.hidePopover();
    toast.showPopover();
    clearTimeout(toastTimer);
    toastTimer = setTimeout(() => toast.hidePopover(), 2500 + 50 * text.length);
  },
  startJob: (request, needs) => jobs.start(request, needs),
  stopJob: () => jobs.stop(),
  parameter: (name) => new URLSearchParams(location.search).get(name) ?? "",
  async fetchFile(url, limit) {
    let outcome;
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(20000) });
      outcome = response.ok ? ["done", await toBase64(response.body, limit)] : ["failed", `The server answered HTTP ${response.status}.`];
    } catch {
      outcome = ["failed", "It could not be fetched. A file on another site must allow that (CORS)."];
    }
    send("fetch", ...outcome);
  },
};

export async function start(fail) {
  window.kinBrowser = browser;
  const code = fetch(assetUrl("kin.zip")).then((response) => response.arrayBuffer());
  const { hooks } = await import(assetUrl("pyscript/core.js"));
  hooks.main.onReady.add(async ({ interpreter, io }) => {
    const report = io.stderr;
    io.stderr = (error) => {
      report(error);
      fail(error);
    };
    interpreter.FS.writeFile("/kin.zip", new Uint8Array(await code));
  });
}
