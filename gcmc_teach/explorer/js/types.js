// The plain data that passes between Python (scene.py) and the page.

/**
 * A colour's name, alone or with a strength from 0 to 1.
 * @typedef {string | [string, number]} Paint
 *
 * @typedef {object} Mark
 * @property {"box" | "line" | "text"} kind
 * @property {number[]} at A box's centre, size and radius; a line's points; a text's place.
 * @property {string} [key]
 * @property {Paint} fill
 * @property {Paint} [stroke]
 * @property {number} [width]
 * @property {boolean} [dashed]
 * @property {string} [text]
 * @property {number} [size]
 * @property {string} [anchor]
 * @property {boolean} [bold]
 * @property {boolean} [upright]
 * @property {string} [tip]
 * @property {string[]} [points]
 * @property {string[]} [tags]
 * @property {boolean} [hidden]
 * @property {boolean} [click]
 * @property {[number, number, string, number]} [drag] Which scale, the value, the axis, the pitch.
 *
 * @typedef {object} SheetData
 * @property {string} title
 * @property {number} width
 * @property {number} height
 * @property {Mark[]} marks
 *
 * @typedef {object} ButtonData
 * @property {string} key
 * @property {string} label
 * @property {string} group
 * @property {string} tip
 * @property {boolean} enabled
 * @property {boolean | null} pressed
 *
 * @typedef {object} SceneData
 * @property {SheetData[][][]} bands
 * @property {ButtonData[]} buttons
 * @property {number[][]} scales The stops of each kind of drag.
 * @property {string} note
 * @property {string} hint
 * @property {boolean} alarm
 * @property {{name: string, value: number, min: number, max: number}[]} [sliders] Those that a
 *   preview has moved.
 * @property {any} [preview] What previewer.js needs to work out a drag.
 * @property {number | null} pause Milliseconds until the gesture "tick", while a process plays.
 *
 * @typedef {object} Gesture
 * @property {string} key
 * @property {number} [value] Where a drag has got to. A click has none.
 * @property {boolean} [continued] Whether an earlier gesture was part of the same drag.
 * @property {boolean} [held] Whether a later one will be.
 */

export {};
