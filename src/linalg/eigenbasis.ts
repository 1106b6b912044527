/** The orthonormal eigenbasis V of a symmetric matrix, applied without being formed. Both maps work in place. */
export interface Eigenbasis {
  /** In no particular order. */
  values: Float64Array;
  /** x ← Vᵀx */
  toModes(x: Float64Array): Float64Array;
  /** x ← V x */
  fromModes(x: Float64Array): Float64Array;
}

/** By the QL algorithm with implicit shifts. Its rotations are kept, so that all costs O(n²) where V would cost O(n³). */
export function tridiagonalEigenbasis(diagonal: ArrayLike<number>, offDiagonal: ArrayLike<number>): Eigenbasis {
  const n = diagonal.length;
  const d = Float64Array.from(diagonal);
  const e = new Float64Array(n).map((_, i) => (i < n - 1 ? offDiagonal[i] : 0));
  /** Triples: the first of the two rows, the cosine and the sine. */
  let rotations = new Float64Array(4 * n * n + 3);
  let used = 0;

  for (let first = 0; first < n; first++) {
    for (let sweep = 0; sweep < 60; sweep++) {
      let last = first;
      while (last < n - 1 && Math.abs(e[last]) > Number.EPSILON * (Math.abs(d[last]) + Math.abs(d[last + 1]))) last++;
      if (last === first) break;
      if (used + 3 * n > rotations.length) {
        const grown = new Float64Array(2 * rotations.length + 3 * n);
        grown.set(rotations);
        rotations = grown;
      }
      const ratio = (d[first + 1] - d[first]) / (2 * e[first]);
      let bulge = d[last] - d[first] + e[first] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
      let [sine, cosine, shift] = [1, 1, 0];
      let i = last - 1;
      for (; i >= first; i--) {
        const above = sine * e[i];
        const beside = cosine * e[i];
        e[i + 1] = Math.sqrt(above * above + bulge * bulge);
        if (e[i + 1] === 0) break;
        sine = above / e[i + 1];
        cosine = bulge / e[i + 1];
        const shifted = d[i + 1] - shift;
        const mixed = (d[i] - shifted) * sine + 2 * cosine * beside;
        shift = sine * mixed;
        d[i + 1] = shifted + shift;
        bulge = cosine * mixed - beside;
        rotations[used++] = i;
        rotations[used++] = cosine;
        rotations[used++] = sine;
      }
      d[i + 1] -= shift;
      if (i < first) e[first] = bulge;
      e[last] = 0;
    }
  }

  const rotate = (x: Float64Array, at: number, direction: number): void => {
    const i = rotations[at] | 0;
    const upper = x[i];
    const sine = direction * rotations[at + 2];
    x[i] = rotations[at + 1] * upper - sine * x[i + 1];
    x[i + 1] = sine * upper + rotations[at + 1] * x[i + 1];
  };
  return {
    values: d,
    toModes(x) {
      for (let at = 0; at < used; at += 3) rotate(x, at, 1);
      return x;
    },
    fromModes(x) {
      for (let at = used - 3; at >= 0; at -= 3) rotate(x, at, -1);
      return x;
    },
  };
}

/** For a row-major n × n matrix, which is overwritten: Householder reflections first make it tridiagonal. */
export function denseEigenbasis(matrix: Float64Array, n: number): Eigenbasis {
  const offDiagonal = new Float64Array(n);
  const w = new Float64Array(n);
  // Row k comes to hold, right of its diagonal, the vector v of the reflection I − v vᵀ.
  for (let k = 0; k < n - 1; k++) {
    const v = matrix.subarray(k * n, (k + 1) * n);
    let squared = 0;
    for (let j = k + 1; j < n; j++) squared += v[j] * v[j];
    if (squared === 0) continue;
    offDiagonal[k] = v[k + 1] > 0 ? -Math.sqrt(squared) : Math.sqrt(squared);
    const norm = Math.sqrt(squared - v[k + 1] * offDiagonal[k]);
    v[k + 1] -= offDiagonal[k];
    for (let j = k + 1; j < n; j++) v[j] /= norm;

    let along = 0;
    for (let i = k + 1; i < n; i++) {
      let total = 0;
      for (let j = k + 1; j < n; j++) total += matrix[i * n + j] * v[j];
      w[i] = total;
      along += (total * v[i]) / 2;
    }
    for (let i = k + 1; i < n; i++) w[i] -= along * v[i];
    for (let i = k + 1; i < n; i++) {
      for (let j = k + 1; j < n; j++) matrix[i * n + j] -= v[i] * w[j] + w[i] * v[j];
    }
  }

  const reflect = (x: Float64Array, k: number): void => {
    let along = 0;
    for (let j = k + 1; j < n; j++) along += matrix[k * n + j] * x[j];
    for (let j = k + 1; j < n; j++) x[j] -= along * matrix[k * n + j];
  };
  const reduced = tridiagonalEigenbasis(
    w.map((_, k) => matrix[k * (n + 1)]),
    offDiagonal,
  );
  return {
    values: reduced.values,
    toModes(x) {
      for (let k = 0; k < n - 1; k++) reflect(x, k);
      return reduced.toModes(x);
    },
    fromModes(x) {
      reduced.fromModes(x);
      for (let k = n - 2; k >= 0; k--) reflect(x, k);
      return x;
    },
  };
}
