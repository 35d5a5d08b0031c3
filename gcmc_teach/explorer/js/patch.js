// Makes the next scene from the last and what has changed. patches.py writes the changes.

/** @import { Mark, SceneData } from "./types.js" */

/**
 * @param {SceneData} old
 * @param {SceneData} patch
 * @returns {SceneData}
 */
export function patched(old, patch) {
  const before = old.bands.flat(2);
  patch.bands.flat(2).forEach((sheet, k) => {
    let place = -1;
    const entries = /** @type {(Mark | number | [number, Partial<Mark>])[]} */ (sheet.marks);
    sheet.marks = entries.map((entry) => {
      if (typeof entry === "object" && !Array.isArray(entry)) return entry;
      place += typeof entry === "number" ? entry : entry[0];
      const mark = before[k].marks[place];
      return typeof entry === "number" ? mark : { ...mark, ...entry[1] };
    });
  });
  return patch;
}
