// The matrix A·diag(x)·Aᵀ of Newton's method, as a sparse L·D·Lᵀ whose pattern is found once.

/**
 * A sparse matrix by columns. Column j has the rows `rows[starts[j]..starts[j + 1]]`, ascending.
 * @typedef {{starts: Int32Array, rows: Int32Array, values: Float64Array}} Columns
 */

/**
 * For each column of L, its rows in ascending order. The first is the diagonal.
 * @param {Columns} matrix
 * @param {number} size
 */
function factorPattern({ starts, rows }, size) {
  const found = Array.from({ length: size }, (_, j) => new Set([j]));
  // A column of A joins all its rows. Eliminating the first passes the others on to the second.
  for (let c = 0; c + 1 < starts.length; c++)
    for (let p = starts[c] + 1; p < starts[c + 1]; p++) found[rows[starts[c]]].add(rows[p]);
  return found.map((set) => {
    const column = Int32Array.from(set).sort();
    for (let p = 2; p < column.length; p++) found[column[1]].add(column[p]);
    return column;
  });
}

export class Hessian {
  /**
   * @param {Columns} matrix A, with its rows in an order that keeps L sparse.
   * @param {number} size The number of its rows.
   */
  constructor(matrix, size) {
    this.matrix = matrix;
    this.size = size;
    const pattern = factorPattern(matrix, size);
    this.starts = new Int32Array(size + 1);
    for (let j = 0; j < size; j++) this.starts[j + 1] = this.starts[j] + pattern[j].length;
    this.rows = new Int32Array(this.starts[size]);
    for (let j = 0; j < size; j++) this.rows.set(pattern[j], this.starts[j]);
    // Where the product of each two entries of a column of A is added.
    const places = [];
    for (let c = 0; c + 1 < matrix.starts.length; c++)
      for (let p = matrix.starts[c]; p < matrix.starts[c + 1]; p++)
        for (let q = p; q < matrix.starts[c + 1]; q++)
          places.push(this.rows.indexOf(matrix.rows[q], this.starts[matrix.rows[p]]));
    this.places = Int32Array.from(places);
  }

  /**
   * L, with D on its diagonal. The matrix is nudged so that dependent or tiny rows do no harm.
   * @param {Float64Array} x
   */
  factor(x) {
    const { starts, rows, size, places, matrix } = this;
    const factors = new Float64Array(rows.length);
    for (let c = 0, k = 0; c < x.length; c++) {
      const end = matrix.starts[c + 1];
      for (let p = matrix.starts[c]; p < end; p++) {
        const scaled = x[c] * matrix.values[p];
        for (let q = p; q < end; q++) factors[places[k++]] += scaled * matrix.values[q];
      }
    }
    for (let j = 0; j < size; j++) factors[starts[j]] += 1e-14 + 1e-13 * factors[starts[j]];
    for (let j = 0; j < size; j++) {
      const end = starts[j + 1];
      const pivot = factors[starts[j]];
      for (let p = starts[j] + 1; p < end; p++) {
        const share = factors[p] / pivot;
        // The rows from p on are all among those of column rows[p].
        for (let q = p, target = starts[rows[p]]; q < end; q++, target++) {
          while (rows[target] !== rows[q]) target++;
          factors[target] -= share * factors[q];
        }
        factors[p] = share;
      }
    }
    return factors;
  }

  /**
   * The y with L·D·Lᵀ·y = `rhs`.
   * @param {Float64Array} factors
   * @param {Float64Array} rhs
   */
  solve(factors, rhs) {
    const { starts, rows, size } = this;
    const y = rhs.slice();
    for (let j = 0; j < size; j++) {
      const known = y[j];
      for (let p = starts[j] + 1; p < starts[j + 1]; p++) y[rows[p]] -= factors[p] * known;
    }
    for (let j = size - 1; j >= 0; j--) {
      let sum = y[j] / factors[starts[j]];
      for (let p = starts[j] + 1; p < starts[j + 1]; p++) sum -= factors[p] * y[rows[p]];
      y[j] = sum;
    }
    return y;
  }
}
