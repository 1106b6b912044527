// The P1-nonconforming quadrilateral (Park and Sheen 2003): a linear function, given by a coefficient c at each vertex.
// Its value at the midpoint of an edge is the mean of that edge's two coefficients. The c are not point values.

/**
 * The row-major 4 × 4 matrix from the coefficients to the function's values at the corners, whose coordinates start at
 * `from`. The function is c̄ + g·(x − p̄), with g·(p₃ − p₁) = c₃ − c₁ and g·(p₄ − p₂) = c₄ − c₂.
 */
export function writeCornerValues(matrix: Float64Array, coordinates: Float64Array, from: number): void {
  const [x1, y1, x2, y2, x3, y3, x4, y4] = coordinates.subarray(from, from + 8);
  const twiceArea = (x3 - x1) * (y4 - y2) - (y3 - y1) * (x4 - x2);
  for (let corner = 0; corner < 4; corner++) {
    const dx = coordinates[from + 2 * corner] - (x1 + x2 + x3 + x4) / 4;
    const dy = coordinates[from + 2 * corner + 1] - (y1 + y2 + y3 + y4) / 4;
    const alongFirst = (dx * (y4 - y2) - dy * (x4 - x2)) / twiceArea;
    const alongSecond = (dy * (x3 - x1) - dx * (y3 - y1)) / twiceArea;
    matrix[4 * corner] = 0.25 - alongFirst;
    matrix[4 * corner + 1] = 0.25 - alongSecond;
    matrix[4 * corner + 2] = 0.25 + alongFirst;
    matrix[4 * corner + 3] = 0.25 + alongSecond;
  }
}

/** Coefficients with these midpoint values, which must meet m₁ + m₃ = m₂ + m₄. Edge k starts at corner k. */
export function coefficientsOf([first, second, third]: readonly number[]): number[] {
  return [0, 2 * first, 2 * (second - first), 2 * (third - second + first)];
}
