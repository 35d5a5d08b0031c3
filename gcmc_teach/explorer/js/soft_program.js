// Maximises c·x − Σ x log x over an LP's rows. lp/softening.py explains the method.

import { Hessian } from "./hessian.js";

/**
 * The rows, as `SoftProgram.data` writes them: the matrix by columns, slacks included.
 * @typedef {{counts: number[], rows: number[], values: number[], rhs: number[]}} RowsData
 *
 * The solution for one objective, and the factors of the Hessian at or near it.
 * @typedef {{cost: Float64Array, logX: Float64Array, x: Float64Array, factors: Float64Array}} Solved
 */

/** How closely the rows are met at the end, and at the earlier stages of annealing. */
const TOLERANCE = 1e-10;
const ROUGH = 1e-2;
/** The most by which one stage multiplies c. */
const GROWTH = 3;
const MOST_STAGES = 60;
const MOST_STEPS = 60;

/**
 * @param {Float64Array} a
 * @param {Float64Array} b
 */
function inner(a, b) {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/**
 * log x after `length` of a step, and x itself.
 * @param {Float64Array} from
 * @param {Float64Array} step
 * @param {number} length
 */
function stepped(from, step, length) {
  const logX = new Float64Array(from.length);
  const x = new Float64Array(from.length);
  for (let k = 0; k < from.length; k++) {
    logX[k] = from[k] + length * step[k];
    x[k] = Math.exp(logX[k]);
  }
  return { logX, x };
}

/**
 * The share of a step, at most all, that takes no column far above 1.
 * @param {Float64Array} logX
 * @param {Float64Array} step
 */
function safeLength(logX, step) {
  let most = 1;
  for (let k = 0; k < step.length; k++) most = Math.max(most, step[k] / Math.max(1 - logX[k], 1));
  return 1 / most;
}

export class SoftProgram {
  /** @param {RowsData} data */
  constructor({ counts, rows, values, rhs }) {
    const starts = new Int32Array(counts.length + 1);
    for (let c = 0; c < counts.length; c++) starts[c + 1] = starts[c] + counts[c];
    this.matrix = { starts, rows: Int32Array.from(rows), values: Float64Array.from(values) };
    this.rhs = Float64Array.from(rhs);
    this.columns = counts.length;
    this.hessian = new Hessian(this.matrix, rhs.length);
    const zero = new Float64Array(this.columns);
    this.hottest = this.newton(zero, stepped(zero.slice().fill(-1), zero, 0), TOLERANCE);
    this.last = this.hottest;
    /** The largest −Σ x log x of any solution. */
    this.entropy = this.hottest ? -inner(this.hottest.x, this.hottest.logX) : Number.NaN;
  }

  /**
   * The x that maximises cost·x − Σ x log x, or nothing if the method did not settle.
   * @param {Float64Array} cost
   */
  solve(cost) {
    const found = this.fromLast(cost) ?? this.anneal(cost);
    this.last = found ?? this.last;
    return found?.x;
  }

  /** @param {Float64Array} x */
  times(x) {
    const { starts, rows, values } = this.matrix;
    const sums = new Float64Array(this.rhs.length);
    for (let c = 0; c < x.length; c++)
      for (let p = starts[c]; p < starts[c + 1]; p++) sums[rows[p]] += values[p] * x[c];
    return sums;
  }

  /**
   * Subtract Aᵀ·prices from `change`.
   * @param {Float64Array} change
   * @param {Float64Array} prices
   */
  charge(change, prices) {
    const { starts, rows, values } = this.matrix;
    for (let c = 0; c < change.length; c++)
      for (let p = starts[c]; p < starts[c + 1]; p++) change[c] -= values[p] * prices[rows[p]];
    return change;
  }

  /**
   * The solution, if it lies within one stage of the last.
   * @param {Float64Array} cost
   */
  fromLast(cost) {
    const { last } = this;
    const ratio = last ? inner(cost, last.cost) / inner(last.cost, last.cost) : 0;
    if (!last || !(1 / GROWTH < ratio && ratio < GROWTH)) return undefined;
    const tangent = this.tangent(last, cost, ratio);
    if (safeLength(last.logX, tangent) !== 1) return undefined;
    return this.newton(cost, stepped(last.logX, tangent, 1), TOLERANCE, last.factors);
  }

  /** @param {Float64Array} cost */
  anneal(cost) {
    const scaled = (/** @type {number} */ share) => cost.map((c) => share * c);
    let point = this.hottest;
    for (let stage = 0, done = 0; point && stage < MOST_STAGES; stage++) {
      const goal = Math.min(1, GROWTH * done || 1);
      const tangent = this.tangent(point, scaled(goal), done ? goal / done : 1);
      const length = safeLength(point.logX, tangent);
      done = length === 1 ? goal : done + length * (goal - done);
      const start = stepped(point.logX, tangent, length);
      point = this.newton(scaled(done), start, done === 1 ? TOLERANCE : ROUGH);
      if (done === 1) return point;
    }
    return undefined;
  }

  /**
   * The first-order change in log x, when the new cost is about `ratio` times the old.
   * @param {Solved} point
   * @param {Float64Array} cost
   * @param {number} ratio
   */
  tangent(point, cost, ratio) {
    const change = new Float64Array(this.columns);
    const moved = new Float64Array(this.columns);
    for (let c = 0; c < this.columns; c++) {
      change[c] = (ratio - 1) * (point.logX[c] + 1) + cost[c] - ratio * point.cost[c];
      moved[c] = point.x[c] * change[c];
    }
    return this.charge(change, this.hessian.solve(point.factors, this.times(moved)));
  }

  /**
   * Change the prices until the rows are met. Factors are reused while they work well.
   * @param {Float64Array} cost
   * @param {{logX: Float64Array, x: Float64Array}} start
   * @param {number} tolerance
   * @param {Float64Array} [factors]
   * @returns {Solved | undefined}
   */
  newton(cost, { logX, x }, tolerance, factors) {
    for (let count = 0, before = Infinity; count < MOST_STEPS; count++) {
      const excess = this.times(x);
      let [error, total] = [0, 0];
      for (let r = 0; r < excess.length; r++) {
        excess[r] -= this.rhs[r];
        error = Math.max(error, Math.abs(excess[r]));
      }
      if (!Number.isFinite(error)) return undefined;
      if (factors && error <= tolerance) return { cost, logX, x, factors };
      if (!factors || error > before / 10) factors = this.hessian.factor(x);
      before = error;
      const prices = this.hessian.solve(factors, excess);
      const step = this.charge(new Float64Array(this.columns), prices);
      // The right prices minimise Σ x + rhs·prices. Shorten the step until that falls.
      const allowed = -1e-4 * inner(excess, prices) - inner(this.rhs, prices);
      for (let c = 0; c < x.length; c++) total += x[c];
      for (let length = safeLength(logX, step); ; length /= 2) {
        const next = stepped(logX, step, length);
        let rise = 0;
        for (let c = 0; c < x.length; c++) rise += next.x[c] - x[c];
        if (rise > length * allowed + 1e-13 * total) continue;
        ({ logX, x } = next);
        break;
      }
    }
    return undefined;
  }
}
