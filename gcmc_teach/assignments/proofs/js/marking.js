// What each key does on the marking page. Every change is sent to the gradebook at once.

import { Kernel } from "./kernel.js";
import { COMMENT_KEYS, Layout } from "./layout.js";

/** Milliseconds after which the marker is told that Python has not answered. */
const PATIENCE = 8000;

class Marker {
  /** @param {Kernel} kernel @param {Layout} layout */
  constructor(kernel, layout) {
    this.kernel = kernel;
    this.layout = layout;
    /** @type {import("./layout.js").Page | null} */
    this.page = null;
    /** The question's comments, in an order that does not change under the marker's fingers. */
    this.comments = /** @type {string[]} */ ([]);
    this.asTyped = false;
    /** While the next proof is on its way, a key would mark one that has not been read. */
    this.turning = false;
    /** Whether all that has been done to this proof is in the gradebook. */
    this.saved = Promise.resolve(true);
    this.timer = 0;
  }

  /** @param {"show" | "save"} action @param {object} values */
  async ask(action, values) {
    const { layout, kernel } = this;
    layout.root.dataset.busy = "true";
    layout.say("saved", action === "save" ? "Saving…" : "Opening…");
    this.timer ||= setTimeout(() => {
      layout.say("saved", "Not saved: Python is not answering. Wait, or run the cell again.");
    }, PATIENCE);
    try {
      return await kernel.ask(action, values);
    } finally {
      if (!kernel.awaited.size) {
        clearTimeout(this.timer);
        this.timer = 0;
        layout.root.dataset.busy = "false";
        layout.say("saved", "Saved");
      }
    }
  }

  /** @param {{question?: number, place?: number, waiting?: boolean}} where */
  async turn(where, notice = "") {
    const { layout } = this;
    layout.comment.readOnly = layout.adjustment.readOnly = this.turning = true;
    try {
      const page = /** @type {import("./layout.js").Page} */ (await this.ask("show", where));
      const kept = page.question === this.page?.question ? this.comments : [];
      this.comments = [...new Set([...kept, ...page.comments])];
      this.page = page;
      layout.drawProof(page);
      layout.drawText(page.proof, this.asTyped);
      this.draw();
      layout.say("notice", notice || this.news(page));
    } catch (error) {
      layout.say("notice", `${notice} Not opened: ${/** @type {Error} */ (error).message}.`);
    }
    this.saved = Promise.resolve(true);
    layout.comment.readOnly = layout.adjustment.readOnly = this.turning = false;
  }

  /** @param {import("./layout.js").Page} page */
  news({ proof, questions, question }) {
    if (proof && !proof.current)
      return "This student has handed in again. Run gcmc-teach grade to see the new proof.";
    if (questions[question].left) return "";
    return questions.some((q) => q.left)
      ? "This question is finished. Press n for the next."
      : "Every proof is marked. Run gcmc-teach grade again to write the sheets and the feedback.";
  }

  /** Leave this proof, once it is saved. @param {Parameters<Marker["turn"]>[0]} where */
  async go(where) {
    if (this.turning) return;
    this.turning = true;
    if (await this.saved) await this.turn({ question: this.page?.question, ...where });
  }

  /** @param {Partial<import("./layout.js").ProofMark>} change */
  change(change) {
    const { page } = this;
    if (!page?.proof?.current || this.turning) return;
    const verdict = Object.assign(page.proof.verdict, change);
    const begun = verdict.ticks.length || verdict.comment;
    page.states[page.place] = verdict.finished ? "marked" : begun ? "begun" : "waiting";
    this.layout.say("notice", "");
    this.draw();
    const [before, sent] = [this.saved, this.ask("save", { ...verdict }).catch((error) => error)];
    this.saved = sent.then(async (error) => {
      if (!(await before)) return false;
      const here = { question: page.question, place: page.place };
      if (error) await this.turn(here, `Not saved: ${error.message}.`);
      return !error;
    });
  }

  /** The comments that fit the line being typed, or null if none is being typed. */
  completions() {
    const { comment } = this.layout;
    const line = comment.value.split("\n").at(-1)?.trim().toLowerCase();
    if (!line || document.activeElement !== comment) return null;
    return this.comments.filter((text) => text.toLowerCase().includes(line));
  }

  draw() {
    if (this.page) this.layout.drawMarks(this.page);
    const fitting = this.completions();
    this.layout.drawComments(this.comments, fitting ?? this.comments, fitting !== null);
  }

  /** Add a comment, in place of what was typed of it, or take it away. @param {string} [text] */
  reuse(text) {
    if (!text || this.turning || this.layout.comment.disabled) return;
    const lines = this.layout.comment.value.split("\n").filter((line) => line.trim());
    if (this.completions()) lines.pop();
    const others = lines.filter((line) => line.trim() !== text);
    const comment = (others.length < lines.length ? others : [...lines, text]).join("\n");
    this.layout.comment.value = comment;
    this.layout.root.focus({ preventScroll: true });
    this.change({ comment });
  }

  /** Set each step's tick. @param {(tick: number, step: number) => number} choose */
  tick(choose, change = {}) {
    const proof = this.page?.proof;
    const ticks = proof?.steps.map((_, k) => choose(proof.verdict.ticks[k] ?? 0, k));
    this.change({ ticks, ...change });
  }

  /** Go from nothing to all of a step's points, to half, and back. @param {number} step */
  cycle(step) {
    if (step < (this.page?.proof?.steps.length ?? 0))
      this.tick((tick, k) => (k === step ? (tick + 1) % 1.5 : tick));
  }

  /** @param {import("./layout.js").Page} page */
  finish({ proof, place }) {
    if (proof?.current && !proof.verdict.finished) {
      if (!proof.verdict.ticks.length)
        return this.layout.say("notice", "Tick a step first, or press 0 to give no points.");
      this.change({ finished: true });
    }
    this.go({ place: place + 1, waiting: true });
  }

  /** Do what the key stands for, and say whether it stands for anything. @param {string} key */
  press(key) {
    const { page, layout } = this;
    if (!page) return false;
    const scroll = (/** @type {number} */ top) => layout.part("proof").scrollBy({ top });
    /** @type {Record<string, () => unknown>} */
    const actions = {
      Enter: () => this.finish(page),
      ArrowLeft: () => this.go({ place: page.place - 1 }),
      ArrowRight: () => this.go({ place: page.place + 1 }),
      ArrowUp: () => scroll(-80),
      ArrowDown: () => scroll(80),
      n: () => this.go({ question: (page.question + 1) % page.questions.length, waiting: true }),
      a: () => this.tick(() => 1),
      0: () => this.tick(() => 0),
      u: () => this.change({ finished: false }),
      p: () => layout.adjustment.select(),
      c: () => {
        if (layout.comment.value.trim()) layout.comment.value = `${layout.comment.value.trim()}\n`;
        layout.comment.focus();
      },
      v: () => {
        this.asTyped = !this.asTyped;
        layout.drawText(page.proof, this.asTyped);
      },
    };
    for (const [k, letter] of [...COMMENT_KEYS].entries())
      actions[letter] = () => this.reuse(this.comments[k]);
    for (let k = 0; k < 9; k++) actions[k + 1] = () => this.cycle(k);
    if (!this.turning) actions[key]?.();
    return key in actions;
  }

  /** @param {KeyboardEvent} event */
  keyDown(event) {
    const { layout } = this;
    const target = /** @type {HTMLElement} */ (event.target);
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const isReading = target === layout.part("guide") && /Up|Down/.test(key);
    if (target === layout.menu || isReading || (target.matches("button") && key === "Enter"))
      return;
    if (target === layout.comment || target === layout.adjustment) {
      const fitting = this.completions()?.[0];
      if (key === "Tab" && fitting) this.reuse(fitting);
      else if (key === "Escape" || (key === "Enter" && !event.shiftKey))
        layout.root.focus({ preventScroll: true });
      else return;
    } else if (!(event.repeat && !key.startsWith("Arrow")) && !this.press(key)) return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {MouseEvent} event */
  click(event) {
    const target = /** @type {HTMLElement} */ (event.target).closest("button, [data-place]");
    if (!(target instanceof HTMLElement)) return;
    const { key, step, comment, place } = target.dataset;
    if (comment) this.reuse(this.comments[+comment]);
    if (event.detail) this.layout.root.focus({ preventScroll: true });
    if (key) this.press(key);
    if (step) this.cycle(+step);
    if (place) this.go({ place: +place });
  }
}

/** @param {{model: import("./kernel.js").Model, el: HTMLElement}} context */
function render({ model, el }) {
  const [kernel, layout] = [new Kernel(model), new Layout(el)];
  const marker = new Marker(kernel, layout);
  const { root, menu, comment, adjustment } = layout;
  root.onkeydown = (event) => marker.keyDown(event);
  root.onclick = (event) => marker.click(event);
  // If the comment lost the focus first, the list would be redrawn under the click.
  layout.part("reuse").onmousedown = (event) => event.preventDefault();
  comment.oninput = () => marker.change({ comment: comment.value });
  comment.onblur = () => marker.draw();
  adjustment.oninput = () => marker.tick((tick) => tick, { adjustment: +adjustment.value || 0 });
  menu.onchange = () => {
    marker.go({ question: menu.selectedIndex, waiting: true });
    root.focus({ preventScroll: true });
  };
  /** @param {BeforeUnloadEvent} event */
  const warn = (event) => kernel.awaited.size && event.preventDefault();
  addEventListener("beforeunload", warn);
  const resized = new ResizeObserver(() => layout.fitFormulas());
  resized.observe(root);
  marker.turn({ waiting: true }).then(() => root.scrollIntoView({ block: "nearest" }));
  return () => {
    resized.disconnect();
    removeEventListener("beforeunload", warn);
    kernel.close();
  };
}

export default { render };
