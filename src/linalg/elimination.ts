/**
 * Overwrites `right`, n rows of `width` numbers, with A⁻¹ times it, by Gauss-Jordan elimination with row swaps. The
 * row-major n × n matrix A is destroyed. For small systems in hot loops: nothing is allocated.
 */
export function eliminate(a: Float64Array, n: number, right: Float64Array, width: number): void {
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[pivot * n + k])) pivot = i;
    const scale = 1 / a[pivot * n + k];
    raiseRow(a, n, pivot, k, scale);
    raiseRow(right, width, pivot, k, scale);
    for (let i = 0; i < n; i++) {
      const factor = a[i * n + k];
      if (i === k || factor === 0) continue;
      for (let j = k; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      for (let j = 0; j < width; j++) right[i * width + j] -= factor * right[k * width + j];
    }
  }
}

/** Swaps row `from` into place `to`, and scales it. */
function raiseRow(rows: Float64Array, width: number, from: number, to: number, scale: number): void {
  for (let j = 0; j < width; j++) {
    const raised = rows[from * width + j];
    rows[from * width + j] = rows[to * width + j];
    rows[to * width + j] = raised * scale;
  }
}
