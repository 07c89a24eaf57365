// Runs kin/web/worker.py in a Python of its own, off the main thread.

const post = (message) => postMessage(JSON.stringify(message));
const added = new Set();
let python;

async function bytes(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The file ${url} is missing (HTTP ${response.status}).`);
  return new Uint8Array(await response.arrayBuffer());
}

onmessage = async ({ data: { request, needs, base } }) => {
  try {
    const missing = ["kin", needs].filter((name) => name && !added.has(name));
    if (missing.length) post({ status: "running", loading: true, message: `Loading ${needs || "the worker"}…` });
    const runtime = python ?? import(`${base}pyodide/pyodide.mjs`).then((pyodide) => pyodide.loadPyodide());
    const [ready, ...bundles] = await Promise.all([runtime, ...missing.map((name) => bytes(`${base}${name}.zip`))]);
    python = ready;
    missing.forEach((name, index) => {
      python.FS.writeFile(`/${name}.zip`, bundles[index]);
      python.runPython(`import sys; sys.path.insert(0, "/${name}.zip")`);
      added.add(name);
    });
    const worker = python.pyimport("kin.web.worker");
    worker.run(request, (text) => postMessage(text));
    worker.destroy();
  } catch (error) {
    post({ status: "failed", broken: true, message: `The calculation stopped: ${String(error.message).trim().split("\n").at(-1)}` });
  }
};
