// The one Python of a page, which all its figures share. Messages wait until it has started.

/** @typedef {{text: string, resolve: (reply: any) => void, reject: (error: Error) => void}} Job */

class Backend extends EventTarget {
  /** @type {"absent" | "loading" | "ready" | "failed"} Each change is a "change" event. */
  state = "absent";
  /** The share of its files that has come. */
  progress = 0;
  /** Why it last failed to start. */
  failure = "";
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Job[]} The unanswered messages, oldest first. */
  #jobs = [];

  /** Start Python, unless it is there or on its way. */
  start() {
    if (this.state === "loading" || this.state === "ready") return;
    this.#worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = () => this.state === "ready" || this.#receive({ failure: "no worker" });
    this.#enter("loading", 0);
  }

  /**
   * @param {object} message For `answer` in `page/live.py`.
   * @returns {Promise<any>}
   */
  ask(message) {
    const text = JSON.stringify(message);
    if (this.state === "absent") this.start();
    if (this.state === "ready") this.#worker?.postMessage(text);
    return new Promise((resolve, reject) => this.#jobs.push({ text, resolve, reject }));
  }

  /** @param {{reply?: string, fault?: string, ready?: true, failure?: string, progress?: number}} data */
  #receive({ reply, fault, ready, failure, progress }) {
    if (reply) this.#jobs.shift()?.resolve(JSON.parse(reply));
    else if (fault) this.#jobs.shift()?.reject(new Error(fault));
    else if (this.state !== "loading") return;
    else if (ready) {
      for (const { text } of this.#jobs) this.#worker?.postMessage(text);
      this.#enter("ready", 1);
    } else if (failure) {
      console.warn(failure);
      this.failure = failure;
      this.#worker?.terminate();
      this.#enter("failed", 0);
    } else this.#enter("loading", progress ?? 0);
  }

  /**
   * @param {Backend["state"]} state
   * @param {number} progress
   */
  #enter(state, progress) {
    Object.assign(this, { state, progress });
    this.dispatchEvent(new Event("change"));
  }
}

export const python = new Backend();
