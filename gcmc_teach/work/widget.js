// @ts-check
// The Save and Restore buttons. The kernel reads and writes the notebooks on disk, so this
// saves the notebook on screen before it asks, and reloads it after a restore. Notebook 7 gives
// each notebook a window of its own, so the panels call on each other to do the same.

/**
 * @typedef {object} Reply
 * @property {string} ticket
 * @property {string} [error]
 * @property {string[]} [lines]
 * @property {string[]} [warnings]
 * @property {string} [name] of the file to download
 * @property {string[]} [replaced] the notebooks that a restore rewrote
 *
 * @typedef {object} Context JupyterLab's handle on a notebook. Other front ends have none.
 * @property {string} path
 * @property {{dirty: boolean}} model
 * @property {() => Promise<void>} save
 * @property {() => Promise<void>} revert
 * @property {boolean} isDisposed
 * @property {{sessionManager: Sessions}} sessionContext
 *
 * @typedef {object} Sessions
 * @property {() => Promise<void>} refreshRunning
 * @property {() => Iterable<{path: string, kernel?: {connections?: number}}>} running
 *
 * @typedef {object} Model
 * @property {(content: object, callbacks: undefined, buffers: ArrayBuffer[]) => void} send
 * @property {(event: string, listener: Function) => void} on
 * @property {(event: string, listener: Function) => void} off
 * @property {{context?: Context}} [widget_manager]
 */

const LARGEST = 9 * 2 ** 20; // Jupyter drops a message of over 10 MiB.
const PATIENCE = 8000; // milliseconds
const ROLL_CALL = 4000; // milliseconds, for the other windows to save their notebooks
const CHANNEL = "gcmc-work";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string[]} lines @param {string[]} warnings */
function paragraphs(lines, warnings) {
  return [
    ...lines.map((line) => make("p", {}, line)),
    ...warnings.map((line) => make("p", { className: "gcmc-work-warning" }, line)),
  ];
}

/** The notebooks in JupyterLab's tabs. @param {string} [state] a further class of the tab */
function tabs(state = "") {
  const labels = document.querySelectorAll(`.lm-TabBar-tab${state} .lm-TabBar-tabLabel`);
  return [...labels].map((label) => label.textContent ?? "").filter((n) => n.endsWith(".ipynb"));
}

/** @param {string} name @param {DataView<ArrayBuffer>} data */
function download(name, data) {
  const href = URL.createObjectURL(new Blob([data], { type: "application/json" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A report that outlives the panel, which a reload removes. @param {Node[]} report */
function announce(report) {
  const close = make("button", { onclick: () => dialog.close() }, "Close");
  const title = make("b", {}, "Your work is restored");
  const dialog = make("dialog", { className: "gcmc-work" }, title, ...report, close);
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}

/** @param {Model} model */
function contextOf(model) {
  const found = model.widget_manager?.context;
  return typeof found?.revert === "function" ? found : undefined;
}

/** Whether the file is now as on screen. @param {Context} context */
async function saved(context) {
  if (context.model.dirty) await context.save().catch(() => {});
  return !context.model.dirty;
}

/** Save or reload this notebook when another's panel asks. @param {{model: Model}} widget */
function initialize({ model }) {
  const context = contextOf(model);
  if (!context) return;
  // A cell that is run again makes a new panel, and one answer is enough for a notebook.
  const answering = Symbol.for(CHANNEL);
  if (answering in context) return;
  Object.assign(context, { [answering]: true });
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = async ({ data: { save, reload } }) => {
    if (context.isDisposed) channel.close();
    else if (save?.includes(context.path)) {
      channel.postMessage({ path: context.path, isSaved: await saved(context) });
    } else if (reload?.includes(context.path) && !context.model.dirty) await context.revert();
  };
}

/**
 * Ask the other open notebooks of this folder to save themselves.
 * @param {Context} context
 * @param {string} folder
 * @returns {Promise<Map<string, boolean | undefined>>} whether each did, if it has answered
 */
async function rollCall(context, folder) {
  const sessions = context.sessionContext.sessionManager;
  await sessions.refreshRunning().catch(() => {});
  const save = [...sessions.running()]
    .filter(({ path, kernel }) => kernel?.connections && path !== context.path)
    .map(({ path }) => path)
    .filter((path) => path.startsWith(folder) && path.endsWith(".ipynb"));
  const answers = new Map();
  const channel = new BroadcastChannel(CHANNEL);
  await new Promise((resolve) => {
    setTimeout(resolve, save.length && ROLL_CALL);
    channel.onmessage = ({ data: { path, isSaved } }) => {
      if (save.includes(path)) answers.set(path, isSaved);
      if (answers.size === save.length) resolve(undefined);
    };
    channel.postMessage({ save });
  });
  channel.close();
  return new Map(save.map((path) => [path.slice(folder.length), answers.get(path)]));
}

/** @param {{model: Model, el: HTMLElement}} view */
function render({ model, el }) {
  const context = contextOf(model);
  const here = () => context?.path.split("/").pop() ?? "";
  const folder = () => context?.path.replace(/[^/]*$/, "") ?? "";
  const report = make("div", { role: "status" });
  /** @param {string[]} lines @param {string[]} [warnings] */
  const say = (lines, warnings = []) => report.replaceChildren(...paragraphs(lines, warnings));

  /**
   * @param {object} request
   * @param {ArrayBuffer[]} [buffers]
   * @returns {Promise<[Reply, DataView<ArrayBuffer>[]]>}
   */
  function ask(request, buffers = []) {
    const ticket = String(Math.random()); // Every view of this panel hears the reply.
    const late = "The kernel has not answered. It may be busy; if it has stopped, rerun this cell.";
    const timer = setTimeout(() => say([], [late]), PATIENCE);
    return new Promise((resolve, reject) => {
      /** @param {Reply} reply @param {DataView<ArrayBuffer>[]} data */
      function hear(reply, data) {
        if (reply.ticket !== ticket) return;
        clearTimeout(timer);
        model.off("msg:custom", hear);
        if (reply.error) reject(new Error(reply.error));
        else resolve([reply, data]);
      }
      model.on("msg:custom", hear);
      model.send({ ...request, ticket }, undefined, buffers);
    });
  }

  /** Save what can be saved. Name the notebooks that are behind the screen, or may be. */
  async function flush() {
    const answers = context ? await rollCall(context, folder()) : new Map();
    if (context) answers.set(here(), await saved(context));
    const names = [...answers.keys()];
    const silent = names.filter((name) => answers.get(name) === undefined);
    const dirty = tabs(".jp-mod-dirty").filter((tab) => !answers.get(tab));
    const inFull = (/** @type {string} */ tab) => names.find((n) => n.endsWith(`/${tab}`)) ?? tab;
    const failed = names.filter((name) => answers.get(name) === false);
    return {
      unsaved: [...new Set([...failed, ...dirty.map(inFull)])].filter((n) => !answers.get(n)),
      unseen: silent.filter((name) => !tabs().map(inFull).includes(name)),
      silent,
    };
  }

  async function save() {
    const { unsaved, unseen } = await flush();
    const [{ name = "", lines = [], warnings = [] }, [data]] = await ask({ action: "save" });
    download(name, data);
    const behind = [
      ...unsaved.map((other) => `${other} has unsaved changes, which are not in the file.`),
      ...unseen.map((other) => `${other} is open in another window, and may have unsaved changes.`),
    ];
    if (behind.length) behind.push("Save there, and press Save my work again.");
    if (!context) behind.push("It holds each notebook as last saved, not as on screen.");
    say(lines, [...behind, ...warnings]);
  }

  /** @param {File} file */
  async function restore(file) {
    if (file.size > LARGEST) {
      throw new Error(`${file.name} is too large for this button; use gcmc-teach work restore.`);
    }
    const { unsaved, silent } = await flush();
    const request = { action: "restore", name: file.name, unsaved };
    const [{ lines = [], replaced = [] }] = await ask(request, [await file.arrayBuffer()]);
    const channel = new BroadcastChannel(CHANNEL);
    const others = replaced.filter((name) => name !== here());
    channel.postMessage({ reload: others.map((name) => folder() + name) });
    channel.close();
    const reload = "choose File > Reload Notebook from Disk there before you type or save.";
    const open = others.filter((name) => silent.includes(name));
    const warnings = open.map((name) => `${name} is open in another tab: ${reload}`);
    if (replaced.length && !context) warnings.push(`If one of these is open, ${reload}`);
    say(lines, warnings);
    if (context && replaced.includes(here())) {
      await context.revert();
      announce(paragraphs([...lines, "Run the cells again to see their results."], warnings));
    }
  }

  /** @param {() => Promise<void>} action */
  async function attempt(action) {
    for (const button of buttons) button.disabled = true;
    say(["Working…"]);
    await action().catch((error) => say([], [error.message]));
    for (const button of buttons) button.disabled = false;
  }

  const picker = make("input", { type: "file", accept: ".json", hidden: true });
  picker.onchange = async () => {
    const file = picker.files?.[0];
    if (file) await attempt(() => restore(file));
    picker.value = ""; // so that the same file can be chosen again
  };
  /** @type {HTMLButtonElement[]} */
  const buttons = [
    make("button", { onclick: () => attempt(save) }, "Save my work"),
    make("button", { onclick: () => picker.click() }, "Restore…"),
  ];
  const advice = "One file for all lessons. Binder forgets everything after ten idle minutes.";
  const row = make("div", { className: "gcmc-work-row" }, ...buttons, advice, picker);
  el.append(make("div", { className: "gcmc-work" }, row, report));
}

export default { initialize, render };
