// Keeps the worker. Stopping a job ends the worker, and the next job starts a new one.
import { assetUrl } from "./files.js";

export class Jobs {
  constructor(report) {
    this.report = report;
  }

  start(request, needs) {
    if (!this.worker) {
      // A sandboxed frame has no origin, and so may start a worker only from a data: address.
      const script = assetUrl("worker.js");
      const address = origin === "null" ? `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(script)}`)}` : script;
      this.worker = new Worker(address, { type: "module" });
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.onerror = () => this.receive(JSON.stringify({ status: "failed", broken: true, message: `The worker could not start from ${assetUrl("worker.js")}.` }));
    }
    this.worker.postMessage({ request, needs, base: assetUrl(".") });
    // A job that reports nothing must still give way to a newer one.
    clearInterval(this.pulse);
    this.pulse = setInterval(() => this.report('{"status": "alive"}'), 1000);
  }

  receive(text) {
    const { status, broken } = JSON.parse(text);
    if (broken) this.stop();
    if (status !== "running") clearInterval(this.pulse);
    this.report(text);
  }

  stop() {
    clearInterval(this.pulse);
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = null;
  }
}
