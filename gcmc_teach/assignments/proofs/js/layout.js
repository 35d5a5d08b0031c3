// Draws the marking page. All HTML that it is given has come through typesetting.py.

/**
 * @typedef {object} ProofMark
 * @property {number[]} ticks 0, 0.5 or 1 for each step. It is empty until one is ticked.
 * @property {number} adjustment
 * @property {string} comment
 * @property {boolean} finished
 *
 * @typedef {object} Proof
 * @property {string} typeset
 * @property {string} typed
 * @property {string} question
 * @property {string} model
 * @property {number} points
 * @property {{html: string, points: number}[]} steps
 * @property {ProofMark} verdict
 * @property {boolean} current False if newer work is waiting for `grade`.
 *
 * @typedef {object} Page
 * @property {{title: string, left: number}[]} questions
 * @property {number} question
 * @property {string[]} states "marked", "begun" or "waiting", for each proof of the question.
 * @property {string[]} comments
 * @property {number} place
 * @property {Proof | null} proof
 */

/** The keys that reuse the first comments. */
export const COMMENT_KEYS = "qwerty";

const SKELETON = `
<div class="bar">
  <select class="questions" aria-label="Question"></select>
  <span class="left"></span>
  <span class="saved" role="status"></span>
</div>
<div class="strip" aria-hidden="true"></div>
<div class="notice" role="alert"></div>
<div class="panes">
  <section class="pane">
    <header><b class="whose"></b><span class="state"></span>
      <button data-key="v"><kbd>v</kbd> <span class="view"></span></button></header>
    <div class="proof prose" tabindex="0" role="region" aria-label="The proof"></div>
  </section>
  <section class="pane">
    <header><b>Rubric</b><button data-key="a"><kbd>a</kbd> all</button>
      <button data-key="0"><kbd>0</kbd> none</button></header>
    <div class="marks">
      <div class="steps"></div>
      <label class="adjust"><kbd>p</kbd> Add or take off points
        <input class="adjustment" type="number" step="any" placeholder="0"></label>
      <textarea class="comment" rows="2" aria-label="Comment"
        placeholder="Press c to write to the student"></textarea>
      <div class="reuse"></div>
    </div>
  </section>
  <section class="pane">
    <header><b>Model answer</b></header>
    <div class="guide prose" tabindex="0" role="region" aria-label="Model answer and question">
      <div class="model"></div><p class="heading">The question</p><div class="question"></div>
    </div>
  </section>
</div>
<div class="bar">
  <button data-key="ArrowLeft"><kbd>←</kbd> back</button>
  <button data-key="ArrowRight"><kbd>→</kbd> skip</button>
  <button data-key="u"><kbd>u</kbd> unmark</button>
  <span class="hint"></span>
  <span class="score"></span>
  <button data-key="Enter" class="finish">Finish and next <kbd>Enter</kbd></button>
</div>`;

/** @param {number} points */
const rounded = (points) => Math.round(points * 100) / 100;

/** @param {string} tag @param {string} className @param {string} [text] */
const element = (tag, className, text = "") =>
  Object.assign(document.createElement(tag), { className, textContent: text });

export class Layout {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = element("div", "gcmc-marking");
    this.root.tabIndex = 0;
    this.root.role = "group";
    this.root.ariaLabel = "Marking page";
    this.root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the keys
    this.root.innerHTML = SKELETON;
    parent.append(this.root);
    this.menu = /** @type {HTMLSelectElement} */ (this.part("questions"));
    this.comment = /** @type {HTMLTextAreaElement} */ (this.part("comment"));
    this.adjustment = /** @type {HTMLInputElement} */ (this.part("adjustment"));
  }

  /** @param {string} name */
  part(name) {
    return /** @type {HTMLElement} */ (this.root.querySelector(`.${name}`));
  }

  /** @param {string} name @param {string} text */
  say(name, text) {
    this.part(name).textContent = text;
  }

  /** All that stays the same while one proof is marked. @param {Page} page */
  drawProof({ proof, place, states }) {
    this.say("whose", proof ? `Proof ${place + 1} of ${states.length}` : "No proofs");
    this.part("model").innerHTML = proof?.model || "<p>There is none.</p>";
    this.part("question").innerHTML = proof?.question ?? "";
    this.comment.value = proof?.verdict.comment ?? "";
    this.adjustment.value = `${proof?.verdict.adjustment || ""}`;
    this.comment.disabled = this.adjustment.disabled = !proof?.current;
    const rows = (proof?.steps ?? []).map((step, k) => {
      const row = element("button", "step");
      row.dataset.step = `${k}`;
      row.role = "checkbox";
      row.innerHTML = `<kbd>${k < 9 ? k + 1 : ""}</kbd><i class="box"></i><span>${step.html}</span>`;
      row.append(element("span", "worth", `${rounded(step.points)}`));
      return row;
    });
    this.part("steps").replaceChildren(...rows);
  }

  /** @param {Proof | null} proof @param {boolean} asTyped */
  drawText(proof, asTyped) {
    const text = proof && (asTyped ? proof.typed : proof.typeset);
    this.part("proof").innerHTML = text ?? "<p>Nobody has written an answer to this.</p>";
    this.part("proof").scrollTop = 0;
    this.say("view", asTyped ? "typeset" : "as typed");
    this.fitFormulas();
  }

  /** MathML breaks no line, and a marker might not see that a formula goes on past the edge. */
  fitFormulas() {
    for (const formula of /** @type {NodeListOf<MathMLElement>} */ (
      this.root.querySelectorAll(".prose math")
    )) {
      formula.style.fontSize = "";
      const room = (formula.closest("p, li, .prose")?.clientWidth ?? 0) - 16;
      const width = formula.firstElementChild?.getBoundingClientRect().width ?? 0;
      if (room > 0 && width > room) formula.style.fontSize = `${Math.max(0.6, room / width)}em`;
    }
  }

  /** The ticks, the score and the progress. @param {Page} page */
  drawMarks({ proof, place, states, questions, question }) {
    const left = states.filter((state) => state !== "marked").length;
    questions[question].left = left;
    const options = questions.map((q) => `${q.title}${q.left ? ` (${q.left} left)` : " ✓"}`);
    this.menu.replaceChildren(...options.map((text) => new Option(text)));
    this.menu.selectedIndex = question;
    this.say("left", left ? `${left} of ${states.length} left` : `All ${states.length} marked`);
    const cells = states.map((state, k) => {
      const cell = element("i", `${state}${k === place ? " here" : ""}`);
      cell.dataset.place = `${k}`;
      cell.title = `Proof ${k + 1}: ${state}`;
      return cell;
    });
    this.part("strip").replaceChildren(...cells);
    this.part("strip").style.gap = states.length > 200 ? "0" : "";
    this.say("state", states[place] ?? "");
    this.part("state").dataset.state = states[place] ?? "";
    if (!proof) return this.say("score", "");
    const { ticks, adjustment, finished } = proof.verdict;
    let score = adjustment;
    [...this.part("steps").children].forEach((row, k) => {
      row.ariaChecked = ticks[k] === 1 ? "true" : ticks[k] ? "mixed" : "false";
      row.children[1].textContent = ticks.length ? ["✗", "½", "✓"][2 * ticks[k]] : "";
      score += (ticks[k] ?? 0) * proof.steps[k].points;
    });
    score = rounded(Math.max(0, Math.min(score, proof.points)));
    this.say("score", `${ticks.length || finished ? score : "–"} / ${proof.points}`);
  }

  /** @param {string[]} comments @param {string[]} offered @param {boolean} completing */
  drawComments(comments, offered, completing) {
    const used = this.comment.value.split("\n").map((line) => line.trim());
    const rows = offered.map((text, position) => {
      const [row, k] = [element("button", ""), comments.indexOf(text)];
      const key = completing ? (position ? "" : "Tab") : (COMMENT_KEYS[k] ?? "");
      row.dataset.comment = `${k}`;
      row.ariaPressed = `${used.includes(text)}`;
      row.append(element("kbd", "", key), element("span", "", text));
      return row;
    });
    this.part("reuse").replaceChildren(...rows);
  }
}
