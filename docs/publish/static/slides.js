// Turns the pages of a set of slides, and fits each to the screen. It runs from a file too.

const [WIDTH, HEIGHT] = [1280, 720];
/** The least share of its size to which a full slide may shrink. */
const SMALLEST = 0.6;
/** @type {Record<string, number>} */
const TURNS = { ArrowRight: 1, PageDown: 1, " ": 1, ArrowLeft: -1, PageUp: -1 };
const slides = [...document.querySelectorAll("section")];

const present = () => Math.min(Math.max(Number(location.hash.slice(1)) || 1, 1), slides.length);

/** @param {HTMLElement} slide */
function fit(slide) {
  const inner = /** @type {HTMLElement} */ (slide.firstElementChild);
  const overflows = () =>
    inner.scrollHeight > inner.clientHeight + 1 || inner.scrollWidth > inner.clientWidth + 1;
  for (let scale = 1; scale > SMALLEST - 0.01; scale -= 0.04) {
    slide.style.setProperty("--scale", `${scale}`);
    if (!overflows()) break;
  }
  slide.dataset.overflows = `${overflows()}`;
}

function show() {
  const zoom = Math.min(innerWidth / WIDTH, innerHeight / HEIGHT);
  document.documentElement.style.setProperty("--zoom", `${zoom}`);
  slides.forEach((slide, k) => {
    slide.hidden = k + 1 !== present();
  });
  fit(slides[present() - 1]);
}

/** @param {number} step */
function turn(step) {
  location.replace(`#${Math.min(Math.max(present() + step, 1), slides.length)}`);
}

addEventListener("hashchange", show);
addEventListener("resize", show);
// A figure has the arrows and the space bar only if it was reached with Tab, or is being typed in.
let tabbed = false;
addEventListener("pointerdown", untab, { capture: true });
function untab() {
  tabbed = false;
}
/** @param {KeyboardEvent} event */
function press(event) {
  const { key, target, altKey, ctrlKey, metaKey } = event;
  tabbed ||= key === "Tab";
  const theirs = tabbed ? "figure, button" : "[type=text]";
  const taken = target instanceof Element && target.closest(theirs) && !key.startsWith("Page");
  if (!(key in TURNS) || taken || altKey || ctrlKey || metaKey) return;
  event.preventDefault();
  event.stopPropagation();
  turn(TURNS[key]);
}
addEventListener("keydown", press, { capture: true });
document.querySelectorAll("nav button").forEach((button, k) => {
  button.addEventListener("click", () => {
    turn(k ? 1 : -1);
    if (button instanceof HTMLElement) button.blur();
  });
});
document.fonts.addEventListener("loadingdone", show);
show();

// On the site the figures are alive. A saved copy keeps its still pictures.
if (location.protocol !== "file:") {
  const figures = new URL("../_static/figure.js", location.href).href;
  import(figures).then((module) => module.enlivenAll()).then(show, () => {});
}
