// Joins a stage to its Python side (scene_widget.py), through anywidget.

import { followSliders, nameControls, shareKeys, watchKernel } from "./panel.js";
import { patched } from "./patch.js";
import { Previewer } from "./previewer.js";
import { Stage } from "./stage.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(event: string, callback: () => void) => void} on
 * @property {(message: object) => void} send
 */

/** Milliseconds from a new LP to the page's first solve, which lets its scene be painted first. */
const PREPARATION = 250;

/** @param {DataView<ArrayBuffer>} packed */
function unpack(packed) {
  const bytes = new Response(packed).body ?? new ReadableStream();
  return new Response(bytes.pipeThrough(new DecompressionStream("deflate"))).json();
}

/** @param {{ model: Model, el: HTMLElement }} context */
function render({ model, el }) {
  /** @type {Map<string, () => void>} */
  const awaited = new Map();
  const previewer = new Previewer();
  const stage = new Stage(
    el,
    (gesture) =>
      new Promise((resolve) => {
        const ticket = `${Math.random()}`;
        awaited.set(ticket, resolve);
        model.send({ ...gesture, ticket });
      }),
    { queued: true, preview: (scene, gesture) => previewer.after(scene, gesture) },
  );

  // Unpacking takes a moment, so each job waits for the one before it.
  let [jobs, version, preparing] = [Promise.resolve(), -1, 0];
  /**
   * @param {string} name
   * @param {(data: any) => void} use
   */
  const follow = (name, use) => {
    const take = () => {
      const packed = model.get(name);
      if (packed?.byteLength) jobs = jobs.then(() => unpack(packed).then(use)).catch(reportError);
    };
    model.on(`change:${name}`, take);
    take();
  };
  follow("scene", (scene) => {
    version = scene.version;
    stage.show(scene);
  });
  follow("patch", (patch) => {
    if (patch.version <= version) return;
    if (patch.version > version + 1 || !stage.scene) return model.send({ lost: true });
    version = patch.version;
    stage.show(patched(stage.scene, patch));
  });
  follow("program", (program) => {
    previewer.program = program;
    clearTimeout(preparing);
    preparing = setTimeout(() => stage.scene && previewer.prepare(stage.scene), PREPARATION);
  });
  model.on("change:answered", async () => {
    const ticket = model.get("answered");
    await Promise.resolve(); // a scene that came in the same message joins the jobs first
    await jobs;
    awaited.get(ticket)?.();
    awaited.delete(ticket);
  });

  // The controls are on the page by the time that the scene has a size.
  const closed = new AbortController();
  let joined = false;
  const placed = new ResizeObserver(() => {
    const box = el.closest(".gcmc-explorer");
    if (!(box instanceof HTMLElement)) return;
    nameControls(box);
    if (joined) return;
    joined = true;
    followSliders(box, stage, closed.signal);
    shareKeys(box, closed.signal);
    watchKernel(box, stage, closed.signal);
  });
  placed.observe(el);
  return () => {
    closed.abort();
    placed.disconnect();
    clearTimeout(preparing);
    stage.close();
  };
}

export default { render };
