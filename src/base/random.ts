/**
 * Repeatable uniform numbers in (0, 1), by the small fast counter generator sfc32. Stored cases depend on this exact
 * sequence, which is why it is not left to a library.
 */
export function uniformNumbers(seed: number, stream = 0): () => number {
  let [a, b, c, counter] = [0x9e3779b9 | 0, seed | 0, stream | 0, 1];
  const next = (): number => {
    const sum = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  };
  for (let round = 0; round < 20; round++) next();
  return next;
}

/** `count` points spread evenly over the unit cube by a Kronecker sequence; by point, then axis. */
export function scatteredPoints(count: number, dimension: number): Float64Array {
  const steps = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
  return new Float64Array(count * dimension).map(
    (_, at) => ((Math.floor(at / dimension) + 0.5) * steps[at % dimension]) % 1,
  );
}
