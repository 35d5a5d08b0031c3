// Runs the page's JavaScript under Node: it reads one job as JSON, and prints the answers.

import { readFileSync } from "node:fs";
import { patched } from "../../gcmc_teach/explorer/js/patch.js";
import { Previewer } from "../../gcmc_teach/explorer/js/previewer.js";
import { Softener } from "../../gcmc_teach/explorer/js/softener.js";

const JOBS = {
  solve({ program, settings }) {
    const softener = new Softener(program);
    return settings.map(([weights, temperature]) => softener.solve(weights, temperature) ?? null);
  },
  preview({ program, scene, gestures }) {
    const previewer = Object.assign(new Previewer(), { program });
    let now = scene;
    return gestures.map(([key, value]) => {
      now = now && previewer.after(now, { key, value });
      return now ?? null;
    });
  },
  patch: ({ scene, patches }) => patches.reduce(patched, scene),
};

const { name, cases } = JSON.parse(readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map(JOBS[name])));
