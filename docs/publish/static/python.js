// Starts Pyodide with the package in it. It runs in the page's worker.

import { Hessian } from "../../../gcmc_teach/explorer/js/hessian.js";

// Imports make much that lives for ever, so the collector is kept from looking through it.
const START = `
import gc, sys
gc.disable()
sys.path.insert(0, "/course")
from docs.publish.page.live import answer
gc.freeze()
gc.enable()
answer`;

/**
 * One solve, for `stand_ins/highspy.py`.
 * @param {any} highs
 * @param {Record<string, Float64Array | Int32Array>} arrays
 * @param {object} options
 */
function solve(highs, { starts, indices, values, integrality, ...vectors }, options) {
  const size = { numCols: vectors.colCost.length, numRows: vectors.rowLower.length };
  const matrix = { format: "csr", ...size, starts, indices, values };
  const whole = integrality.some(Boolean) ? { integrality } : {};
  return highs.withModel((/** @type {any} */ model) => {
    model.options.set(options);
    model.passModel({ ...size, ...vectors, ...whole, matrix });
    const status = model.run().modelStatus;
    const { colValue, colDual, rowValue, rowDual } = model.getSolution();
    const value = model.getObjectiveValue();
    const columns = { col_value: colValue, col_dual: colDual };
    return { status, value, ...columns, row_value: rowValue, row_dual: rowDual };
  });
}

/**
 * @param {string} folder The address of what `python.py` gathered.
 * @returns {Promise<(message: string) => string>} `answer` of `page/live.py`.
 */
export async function startPython(folder) {
  /** @param {string} name */
  const read = async (name) => (await fetch(folder + name)).arrayBuffer();
  const [python, highs, ...zips] = await Promise.all([
    import(`${folder}pyodide.mjs`).then(({ loadPyodide }) =>
      loadPyodide({ indexURL: folder, stdLibURL: `${folder}library.zip` }),
    ),
    import(`${folder}highs.mjs`).then((module) => module.default()),
    read("numpy.zip"),
    read("course.zip"),
  ]);
  for (const zip of zips) python.unpackArchive(zip, "zip", { extractDir: "/course" });
  python.registerJsModule("page_solvers", { Hessian, highs: solve.bind(null, highs) });
  return python.runPython(START);
}
