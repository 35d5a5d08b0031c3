// Numbers written as Python writes them, so that nothing changes when its answer arrives.

/**
 * The format ".2f", for `digits` 2. An exact tie goes to the even digit.
 * @param {number} x
 */
export function fixed(x, digits = 2) {
  const tie = (x * 2 ** (digits + 1)) % 2 === 1;
  const scale = 10 ** digits;
  return (tie ? (2 * Math.round((x * scale) / 2)) / scale : x).toFixed(digits);
}

/**
 * The format ".6g", for `digits` 6.
 * @param {number} x
 */
export function general(x, digits = 6) {
  const [mantissa, power] = x.toExponential(digits - 1).split("e");
  if (-4 <= +power && +power < digits) return `${+fixed(x, digits - 1 - +power)}`;
  return `${+mantissa}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

/**
 * `chance_text` of views/matrix.py.
 * @param {number} p
 */
export function chanceText(p) {
  const text = fixed(Math.abs(p));
  return text === "0.00" ? "0" : text === "1.00" ? "1" : text.slice(1);
}

/**
 * `number` of figures/text.py.
 * @param {number} x
 */
export function numberText(x) {
  const whole = Math.abs(x - Math.round(x)) < 1e-6 || x >= 1000;
  return whole ? `${Math.round(x)}`.replace(/\B(?=(\d{3})+$)/g, ",") : fixed(x, x >= 10 ? 1 : 2);
}

/** @type {Record<string, number>} */
const ADVANCES = { ".": 0.32, " ": 0.32, "-": 0.36, "+": 0.84, "↕": 0.84, e: 0.62 };

/**
 * The width of a written number in ems, as `text_size` has it.
 * @param {string} text
 */
export function emsOf(text) {
  return [...text].reduce((sum, character) => sum + (ADVANCES[character] ?? 0.64), -0.12);
}
