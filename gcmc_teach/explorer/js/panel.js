// What the ipywidgets controls above a scene lack, and how the explorer shares JupyterLab's keys.

/** @import { Stage } from "./stage.js" */

/**
 * Give each slider and menu its caption as a name for screen readers. ipywidgets gives them none.
 * @param {HTMLElement} box
 */
export function nameControls(box) {
  for (const row of box.querySelectorAll("[class*='gcmc-control-']")) {
    const caption = row.querySelector(".widget-label")?.textContent ?? "";
    for (const control of row.querySelectorAll("[role=slider], select, input"))
      control.ariaLabel = caption;
    row.querySelectorAll(".widget-play button").forEach((button, k) => {
      button.ariaLabel = ["play", "stop", "repeat"][k] ?? "";
    });
  }
}

/** @param {Element | null} row */
function sliderIn(row) {
  return /** @type {any} */ (row?.querySelector(".noUi-target"))?.noUiSlider;
}

/**
 * Report the drag of a slider like that of a mark, since ipywidgets itself reports only the drop.
 * Also move the sliders that a preview names, without a word to Python.
 * @param {HTMLElement} box
 * @param {Stage} stage
 * @param {AbortSignal} signal
 */
export function followSliders(box, stage, signal) {
  /** @param {Event} event */
  const follow = ({ target }) => {
    const row = target instanceof Element ? target.closest(".gcmc-followed") : null;
    const slider = sliderIn(row);
    if (!row || !slider) return;
    const key = `control ${row.className.match(/gcmc-control-(\S+)/)?.[1]}`;
    let last = /** @type {number | undefined} */ (undefined);
    let continued = false;
    slider.off(".gcmc");
    slider.on("start.gcmc", (/** @type {number[]} */ [value]) => {
      last = +value;
    });
    slider.on("slide.gcmc", (/** @type {number[]} */ [value]) => {
      if (last === undefined || last === +value) return;
      stage.drag({ key, value: +value, continued });
      [last, continued] = [+value, true];
    });
    slider.on("end.gcmc", () => {
      last = undefined;
      stage.drop();
    });
  };
  box.addEventListener("pointerdown", follow, { capture: true, signal });

  /** @param {Event} event */
  const move = (event) => {
    for (const { name, value, min, max } of /** @type {CustomEvent} */ (event).detail.sliders ?? [])
      sliderIn(box.querySelector(`.gcmc-control-${name}`))?.updateOptions(
        { start: value, range: { min, max } },
        false,
      );
  };
  box.addEventListener("gcmc-shown", move, { signal });
}

/**
 * Leave JupyterLab the keys that save and run, and keep the others from it. It takes no key from an
 * element that has this attribute, and reads the attribute anew each time.
 * @param {HTMLElement} box
 * @param {AbortSignal} signal
 */
export function shareKeys(box, signal) {
  /** @param {KeyboardEvent} event */
  const share = ({ key, ctrlKey, metaKey, altKey, shiftKey, target }) => {
    if (!(target instanceof Element) || !box.contains(target)) return;
    const typing = target instanceof HTMLInputElement && target.type === "text";
    const command = ctrlKey || metaKey || altKey;
    const theirs =
      key === "Escape" ||
      (key === "Enter" ? command || shiftKey : command && (!typing || key === "s"));
    target.toggleAttribute("data-lm-suppress-shortcuts", !theirs);
  };
  window.addEventListener("keydown", share, { capture: true, signal });
}

/**
 * Say which cell to run, once the kernel that made the explorer has gone.
 * @param {HTMLElement} box
 * @param {Stage} stage
 * @param {AbortSignal} signal
 */
export function watchKernel(box, stage, signal) {
  const check = () => {
    const lines = box.closest(".jp-Cell")?.querySelectorAll(".jp-InputArea .cm-line") ?? [];
    const last = [...lines].findLast((line) => line.textContent?.trim())?.textContent;
    const cell = `the cell just above this picture${last ? `, which ends in “${last}”` : ""}`;
    const gone = box.classList.contains("jupyter-widgets-disconnected");
    const words = `Python has stopped or was restarted. Run ${cell}, after the cells before it.`;
    stage.warn(gone ? words : "");
  };
  const observer = new MutationObserver(check);
  observer.observe(box, { attributeFilter: ["class"] });
  signal.addEventListener("abort", () => observer.disconnect());
}
