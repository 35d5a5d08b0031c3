// An explorer's controls in plain HTML, in place of those of ipywidgets.

/** @import { Stage } from "../../../gcmc_teach/explorer/js/stage.js" */

/**
 * What `page/live.py` says of a control. Each kind has only some of the fields.
 * @typedef {object} ControlData
 * @property {string} key
 * @property {keyof typeof BUILDERS} kind
 * @property {string} caption
 * @property {boolean} enabled
 * @property {any} value
 * @property {number} low
 * @property {number} high
 * @property {number} step
 * @property {boolean} followed Whether a slider is quick enough to be answered during its drag.
 * @property {string[]} options
 * @property {string} accept
 * @property {number} limit
 *
 * @typedef {[HTMLElement[], (control: ControlData) => void]} Built Its parts, and their refresher.
 * @typedef {(control: ControlData, send: (value: any) => void, stage: Stage) => Built} Builder
 */

/** Milliseconds between the steps of a process that plays. */
const INTERVAL = 900;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * @param {string} textContent
 * @param {() => void} onclick
 * @param {string} [name] For a button that has a sign and no words.
 */
export function button(textContent, onclick, name) {
  const named = name ? { ariaLabel: name, title: name } : {};
  return element("button", { type: "button", textContent, onclick, ...named });
}

/** @type {Builder} */
function slider({ key, caption, followed }, send, stage) {
  const input = element("input", { type: "range", ariaLabel: caption });
  const readout = element("span", { className: "readout" });
  let continued = false;
  input.oninput = () => {
    readout.textContent = input.value;
    if (followed) stage.drag({ key, value: input.valueAsNumber, continued });
    continued = true;
  };
  const letGo = () => {
    if (continued && followed) stage.drop();
    else if (continued) send(input.valueAsNumber);
    continued = false;
  };
  // A drag that ends where it began is no "change".
  input.onchange = input.onpointerup = input.onblur = letGo;
  return [
    [input, readout],
    ({ low, high, step, value }) => {
      if (continued) return;
      Object.assign(input, { min: low, max: Math.max(low, high), step, value });
      readout.textContent = `${value}`;
    },
  ];
}

/** @type {Builder} */
function stepper(control, send, stage) {
  const [parts, refresh] = slider(control, send, stage);
  const input = /** @type {HTMLInputElement} */ (parts[0]);
  let timer = 0;
  const ended = () => input.valueAsNumber >= Number(input.max);
  /** @param {number} steps */
  const move = (steps) => {
    input.stepUp(steps);
    parts[1].textContent = input.value;
    send(input.valueAsNumber);
  };
  const pause = () => {
    clearInterval(timer);
    [timer, play.textContent] = [0, "Play"];
  };
  const play = button("Play", () => {
    if (timer) return pause();
    move(ended() ? -Math.ceil((input.valueAsNumber - Number(input.min)) / Number(input.step)) : 1);
    timer = setInterval(() => (ended() ? pause() : stage.courier.busy || move(1)), INTERVAL);
    play.textContent = "Pause";
  });
  const back = button("‹", () => move(-1), "one step back");
  return [[back, button("›", () => move(1), "one step on"), play, ...parts], refresh];
}

/** @type {Builder} */
function menu({ caption }, send) {
  const select = element("select", { ariaLabel: caption, onchange: () => send(select.value) });
  return [
    [select],
    ({ options, value }) => {
      if (options.join("\n") !== [...select.options].map((option) => option.value).join("\n"))
        select.replaceChildren(...options.map((words) => new Option(words, words)));
      select.value = value;
    },
  ];
}

/** @type {Builder} */
function toggle({ caption }, send) {
  const box = element("input", { type: "checkbox", ariaLabel: caption });
  box.onchange = () => send(box.checked);
  return [[box], ({ value }) => Object.assign(box, { checked: value })];
}

/** @type {Builder} */
function textBox({ caption }, send) {
  const box = element("input", { type: "text", ariaLabel: caption, spellcheck: false });
  box.autocapitalize = "off";
  let typing = false;
  box.oninput = () => {
    typing = true;
  };
  box.onblur = () => {
    typing = false;
  };
  box.onchange = () => {
    typing = false;
    send(box.value);
  };
  return [[box], ({ value }) => typing || Object.assign(box, { value })];
}

/** @type {Builder} */
function request({ caption }, send) {
  const press = button(caption, () => send(true));
  return [[press], ({ value }) => Object.assign(press, { disabled: value })];
}

/** @type {Builder} */
function upload({ accept, limit }, send) {
  const input = element("input", { type: "file", accept, hidden: true });
  const name = element("span", { className: "file", role: "status" });
  input.onchange = async () => {
    const file = input.files?.[0];
    if (file && file.size > limit)
      name.textContent = `Not opened: ${file.name} is over ${limit / 2 ** 20} MiB.`;
    else if (file) {
      const reader = new FileReader();
      reader.onload = () =>
        send({ name: file.name, content: `${reader.result}`.split(",")[1] ?? "" });
      reader.readAsDataURL(file.slice()); // a slice has no type, which might hold a comma
    }
    input.value = ""; // so that the same file can be chosen again
  };
  const forget = button("×", () => send(null), "forget the file");
  return [
    [button("Choose…", () => input.click()), forget, name, input],
    ({ value }) => name.replaceChildren(value ?? ""),
  ];
}

const BUILDERS = {
  Slider: slider,
  Step: stepper,
  Choice: menu,
  Toggle: toggle,
  TextBox: textBox,
  Request: request,
  Upload: upload,
};

/**
 * Put a control in `bar`, and return the function that brings it up to date.
 * @param {HTMLElement} bar
 * @param {ControlData} control
 * @param {Stage} stage
 */
export function addControl(bar, control, stage) {
  const { key, kind, caption } = control;
  const send = (/** @type {any} */ value) => stage.courier.send({ key, value });
  const [parts, refresh] = BUILDERS[kind](control, send, stage);
  const row = element("fieldset", { className: `gcmc-control-${key.split(" ")[1]}` });
  row.dataset.kind = kind;
  const words = element("span", { className: "caption", textContent: caption });
  if (kind === "Toggle") words.onclick = () => parts[0].click();
  row.append(...(kind === "Request" ? [] : [words]), ...parts);
  bar.append(row);
  return (/** @type {ControlData} */ now) => {
    row.disabled = !now.enabled;
    refresh(now);
  };
}
