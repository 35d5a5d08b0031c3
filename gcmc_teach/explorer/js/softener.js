// The softened solution of one graph's LP, and Algorithm 1's exact probabilities, for any weights.
// It follows `Softener` in softened.py and `Rounding` in rounding/conditional.py, and needs neither
// Jupyter nor a page. Pairs are listed in the order (0, 1), (0, 2), …, (1, 2), …

import { SoftProgram } from "./soft_program.js";

/**
 * One draw of Algorithm 1, with its histories.
 * @typedef {object} StepData
 * @property {number[]} children
 * @property {number[]} vertices Those that it decides.
 * @property {number[]} previous For each history, the one of the parent step that it extends.
 * @property {number[]} columns For each history, its column of the LP.
 * @property {number[]} inside For each history and each of `vertices`, 1 if that is in S.
 *
 * What `Softener.data` writes.
 * @typedef {object} ProgramData
 * @property {number} size The number of vertices.
 * @property {import("./soft_program.js").RowsData} rows
 * @property {number[][]} single Vertices and columns, which add up to Pr[u ∈ S].
 * @property {number[][]} double Two vertices and columns, which add up to Pr[u, v ∈ S].
 * @property {StepData[]} steps
 *
 * A vertex, with its chance of being in S given each history of a step.
 * @typedef {{vertex: number, given: Float64Array}} Marginal
 *
 * @typedef {object} Solution
 * @property {number[]} weights
 * @property {number[]} z
 * @property {number[]} cut Each pair's chance of being cut.
 * @property {number[]} inclusion Each vertex's chance of being in S.
 * @property {number} value Σ weight × z.
 * @property {number} expected The expected cut.
 */

/** A lower temperature counts as 0. */
const FREEZING = 1e-6;

/** @param {number} size */
export function pairsOf(size) {
  const pairs = [];
  for (let u = 0; u < size; u++) for (let v = u + 1; v < size; v++) pairs.push([u, v]);
  return pairs;
}

/** @param {number} p */
function clipped(p) {
  return Math.min(Math.max(p, 0), 1);
}

/**
 * A mean of the positive weights that is continuous in them, and deaf to one large weight.
 * @param {number[]} weights
 */
function typicalWeight(weights) {
  const sorted = Float64Array.from([...weights, 0, 0]).sort();
  const top = sorted.length - 1;
  if (!sorted[top]) return 1;
  sorted[top] = Math.max(sorted[top - 1], sorted[top] / 16);
  return (sorted.reduce((a, w) => a + w, 0) / sorted.reduce((a, w) => a + Math.sqrt(w), 0)) ** 2;
}

export class Softener {
  /** @param {ProgramData} data */
  constructor(data) {
    this.data = data;
    this.pairs = pairsOf(data.size);
    this.program = new SoftProgram(data.rows);
  }

  /**
   * The solution. There is none at temperature 0, or if Newton's method did not settle.
   * @param {number[]} weights
   * @param {number} temperature
   * @returns {Solution | undefined}
   */
  solve(weights, temperature) {
    const x = temperature >= FREEZING && this.program.solve(this.cost(weights, temperature));
    if (!x) return undefined;
    const [, z] = this.separations(...this.claims(x));
    const [inclusion, cut] = this.separations(...this.draws(x));
    /** @param {number[]} chances */
    const weighed = (chances) => chances.reduce((sum, p, k) => sum + p * weights[k], 0);
    const [value, expected] = [weighed(z), weighed(cut)];
    if (!Number.isFinite(value + expected)) return undefined;
    return { weights, z, cut, inclusion, value, expected };
  }

  /**
   * @param {number[]} weights
   * @param {number} temperature
   */
  cost(weights, temperature) {
    const { size, single, double } = this.data;
    const heaviest = Math.max(0, ...weights) || 1;
    const scaled = weights.map((w) => w / heaviest);
    const unit = this.program.entropy / Math.max(size, 1) / (temperature * typicalWeight(scaled));
    const [matrix, degrees] = [new Float64Array(size * size), new Float64Array(size)];
    this.pairs.forEach(([u, v], k) => {
      matrix[u * size + v] = matrix[v * size + u] = unit * scaled[k];
      degrees[u] += unit * scaled[k];
      degrees[v] += unit * scaled[k];
    });
    const cost = new Float64Array(this.program.columns);
    for (let k = 0; k < single[0].length; k++) cost[single[1][k]] += degrees[single[0][k]];
    for (let k = 0; k < double[0].length; k++)
      cost[double[2][k]] -= 2 * matrix[double[0][k] * size + double[1][k]];
    return cost;
  }

  /**
   * Each vertex's chance of being in S, and each pair's of being cut.
   * @param {Float64Array} alone Pr[u ∈ S].
   * @param {Float64Array} both Pr[u, v ∈ S], as the sum of the entries (u, v) and (v, u).
   */
  separations(alone, both) {
    const { size } = this.data;
    const apart = this.pairs.map(([u, v]) =>
      clipped(alone[u] + alone[v] - 2 * (both[u * size + v] + both[v * size + u])),
    );
    return [Array.from(alone, clipped), apart];
  }

  /**
   * Pr[u ∈ S] and Pr[u, v ∈ S], as the LP claims them.
   * @param {Float64Array} x
   * @returns {[Float64Array, Float64Array]}
   */
  claims(x) {
    const { size, single, double } = this.data;
    const [alone, both] = [new Float64Array(size), new Float64Array(size * size)];
    for (let k = 0; k < single[0].length; k++) alone[single[0][k]] += x[single[1][k]];
    for (let k = 0; k < double[0].length; k++)
      both[double[0][k] * size + double[1][k]] += x[double[2][k]];
    return [alone, both];
  }

  /**
   * The same, as Algorithm 1 draws them. Given a history, its two branches are independent.
   * @param {Float64Array} x
   * @returns {[Float64Array, Float64Array]}
   */
  draws(x) {
    const { size, steps } = this.data;
    const [alone, both] = [new Float64Array(size), new Float64Array(size * size)];
    /**
     * The vertices decided at or below a step, each with Pr[u ∈ S] given each shorter history.
     * @param {StepData} step
     * @param {Float64Array} above The probability of each shorter history.
     * @returns {Marginal[]}
     */
    const descend = ({ children, vertices, previous, columns, inside }, above) => {
      const count = previous.length;
      const [conditional, y] = [new Float64Array(count), new Float64Array(count)];
      const totals = new Float64Array(above.length);
      for (let h = 0; h < count; h++) totals[previous[h]] += x[columns[h]];
      for (let h = 0; h < count; h++) {
        conditional[h] = x[columns[h]] / (totals[previous[h]] || 1);
        y[h] = above[previous[h]] * conditional[h];
      }
      /** @type {Marginal[][]} */
      const parts = vertices.map((vertex, k) => {
        const given = new Float64Array(count);
        for (let h = 0; h < count; h++) given[h] = inside[h * vertices.length + k];
        return [{ vertex, given }];
      });
      for (const child of children) parts.push(descend(steps[child], y));
      /** @type {Marginal[]} */
      const below = [];
      for (const part of parts) {
        for (const { vertex: u, given: p } of below)
          for (const { vertex: v, given: q } of part)
            for (let h = 0; h < count; h++) both[u * size + v] += y[h] * p[h] * q[h];
        below.push(...part);
      }
      return below.map(({ vertex, given }) => {
        const mean = new Float64Array(above.length);
        for (let h = 0; h < count; h++) mean[previous[h]] += conditional[h] * given[h];
        return { vertex, given: mean };
      });
    };
    for (const { vertex, given } of descend(steps[0], Float64Array.of(1))) alone[vertex] = given[0];
    return [alone, both];
  }
}
