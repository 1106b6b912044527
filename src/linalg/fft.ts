/** Radix-2 butterflies along one axis, done for all `inner` interleaved lines at once. */
function transformAxis(re: Float64Array, im: Float64Array, count: number, inner: number): void {
  const cosines = new Float64Array(count / 2).map((_, k) => Math.cos((2 * Math.PI * k) / count));
  const sines = new Float64Array(count / 2).map((_, k) => -Math.sin((2 * Math.PI * k) / count));
  const shift = Math.clz32(count) + 1;
  const reversed = new Int32Array(count);
  for (let k = 1; k < count; k++) reversed[k] = (reversed[k >> 1] >> 1) | ((k & 1) << (31 - shift));

  for (let start = 0; start < re.length; start += count * inner) {
    for (let k = 0; k < count; k++) {
      if (reversed[k] <= k) continue;
      for (let a = start + k * inner, b = start + reversed[k] * inner, end = a + inner; a < end; a++, b++) {
        const [real, imaginary] = [re[a], im[a]];
        re[a] = re[b];
        im[a] = im[b];
        re[b] = real;
        im[b] = imaginary;
      }
    }
    for (let half = 1; half < count; half *= 2) {
      for (let group = 0; group < count; group += 2 * half) {
        for (let k = 0, turn = 0; k < half; k++, turn += count / (2 * half)) {
          const cosine = cosines[turn];
          const sine = sines[turn];
          for (let a = start + (group + k) * inner, b = a + half * inner, end = a + inner; a < end; a++, b++) {
            const real = cosine * re[b] - sine * im[b];
            const imaginary = cosine * im[b] + sine * re[b];
            re[b] = re[a] - real;
            im[b] = im[a] - imaginary;
            re[a] += real;
            im[a] += imaginary;
          }
        }
      }
    }
  }
}

/** The forward Fourier transform, unscaled and in place. Sides are powers of two, and the first axis runs fastest. */
export function fft(re: Float64Array, im: Float64Array, shape: readonly number[]): void {
  let inner = 1;
  for (const count of shape) {
    if (count > 1) transformAxis(re, im, count, inner);
    inner *= count;
  }
}
