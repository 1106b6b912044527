// The Hartley and sine transforms of any length, along the lines of a two-dimensional array.

/** Complex lines that are transformed together, interleaved, so that every inner loop has some length. */
const LANES = 8;
/** Two real lines travel as one complex line. */
const BATCH = 2 * LANES;

/** Entry k of line l is at `k · step + l · lineStep`. */
export interface Lines {
  count: number;
  step: number;
  lineStep: number;
}

export function primeFactors(count: number): number[] {
  const factors: number[] = [];
  for (let rest = count, prime = 2; rest > 1; prime++) for (; rest % prime === 0; rest /= prime) factors.push(prime);
  return factors;
}

/** Both transforms are their own inverses, up to a factor. They rest on Stockham's self-sorting Fourier transform. */
export class LineTransforms {
  private readonly n: number;
  private readonly factors: number[];
  /** Of 2πk/n. */
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  /** sin(πk/n) */
  private readonly halfSines: Float64Array;
  /** By entry: the real parts of all lanes, then the imaginary parts. */
  private source: Float64Array;
  private target: Float64Array;

  constructor(n: number) {
    this.n = n;
    this.factors = primeFactors(n);
    this.cosines = new Float64Array(n).map((_, k) => Math.cos((2 * Math.PI * k) / n));
    this.sines = new Float64Array(n).map((_, k) => Math.sin((2 * Math.PI * k) / n));
    this.halfSines = new Float64Array(n).map((_, k) => Math.sin((Math.PI * k) / n));
    this.source = new Float64Array(n * BATCH);
    this.target = new Float64Array(n * BATCH);
  }

  /** Σⱼ fⱼ (cos + sin)(2πjk/n) in place, on lines of n entries. Twice over, it multiplies by n. */
  hartley(data: Float64Array, { count, step, lineStep }: Lines): void {
    const { n } = this;
    for (let first = 0; first < count; first += BATCH) {
      const width = Math.min(BATCH, count - first);
      const start = first * lineStep;
      const given = this.source.fill(0);
      for (let k = 0; k < n; k++)
        for (let l = 0; l < width; l++) given[k * BATCH + l] = data[start + k * step + l * lineStep];
      const found = this.hartleyOfBatch();
      for (let k = 0; k < n; k++)
        for (let l = 0; l < width; l++) data[start + k * step + l * lineStep] = found[k * BATCH + l];
    }
  }

  /** Σⱼ fⱼ sin(πjk/n) in place, on lines of the n − 1 entries j = 1 … n − 1. Twice over, it multiplies by n/2. */
  sine(data: Float64Array, { count, step, lineStep }: Lines): void {
    const { n, halfSines } = this;
    for (let first = 0; first < count; first += BATCH) {
      const width = Math.min(BATCH, count - first);
      const start = first * lineStep - step;
      // Folded like this, a line's sine sums are the even terms, and its cosine sums the steps between the odd ones.
      const given = this.source.fill(0);
      for (let k = 1; k < n; k++) {
        for (let l = 0; l < width; l++) {
          const own = data[start + k * step + l * lineStep];
          const mirrored = data[start + (n - k) * step + l * lineStep];
          given[k * BATCH + l] = halfSines[k] * (own + mirrored) + (own - mirrored) / 2;
        }
      }
      const found = this.hartleyOfBatch();
      for (let l = 0; l < width; l++) data[start + step + l * lineStep] = found[l] / 2;
      for (let k = 1; 2 * k < n; k++) {
        for (let l = 0, even = start + 2 * k * step; l < width; l++, even += lineStep) {
          const own = found[k * BATCH + l];
          const mirrored = found[(n - k) * BATCH + l];
          data[even] = (own - mirrored) / 2;
          if (2 * k + 1 < n) data[even + step] = data[even - step] + (own + mirrored) / 2;
        }
      }
    }
  }

  private hartleyOfBatch(): Float64Array {
    const { n } = this;
    let done = 1;
    for (const radix of this.factors) {
      if (radix === 2) this.evenStage(done);
      else this.oddStage(radix, done);
      [this.source, this.target] = [this.target, this.source];
      done *= radix;
    }
    const { source: z, target: parted } = this;
    for (let k = 0; k < n; k++) {
      for (let a = k * BATCH, b = ((n - k) % n) * BATCH, end = a + LANES; a < end; a++, b++) {
        parted[a] = (z[a] + z[b] - z[a + LANES] + z[b + LANES]) / 2;
        parted[a + LANES] = (z[a] - z[b] + z[a + LANES] + z[b + LANES]) / 2;
      }
    }
    return parted;
  }

  /** `done` is the product of the radices before this one. */
  private evenStage(done: number): void {
    const { n, source: x, target: y } = this;
    const half = (n / 2) * BATCH;
    const run = done * BATCH;
    for (let turn = 0; turn < n / 2; turn += done) {
      const cosine = this.cosines[turn];
      const sine = this.sines[turn];
      for (let entry = turn; entry < turn + done; entry++) {
        for (let a = entry * BATCH, to = a + turn * BATCH, end = a + LANES; a < end; a++, to++) {
          const real = x[a] - x[a + half];
          const imaginary = x[a + LANES] - x[a + half + LANES];
          y[to] = x[a] + x[a + half];
          y[to + LANES] = x[a + LANES] + x[a + half + LANES];
          y[to + run] = cosine * real + sine * imaginary;
          y[to + run + LANES] = cosine * imaginary - sine * real;
        }
      }
    }
  }

  /** Terms j and radix − j are first replaced by their sum and difference, which quarters the products. */
  private oddStage(radix: number, done: number): void {
    const { n, source: x } = this;
    const part = (n / radix) * BATCH;
    for (let j = 1; 2 * j < radix; j++) {
      for (let a = j * part, b = (radix - j) * part, end = a + part; a < end; a++, b++) {
        const difference = x[a] - x[b];
        x[a] += x[b];
        x[b] = difference;
      }
    }
    for (let turn = 0; turn < n / radix; turn += done)
      for (let k = 0; 2 * k < radix; k++) this.oddOutputs(radix, done, turn, k);
  }

  /** Outputs k and radix − k of the butterflies that share their twiddle factors. */
  private oddOutputs(radix: number, done: number, turn: number, k: number): void {
    const { n, source: x, target: y, cosines, sines } = this;
    const spacing = n / radix;
    const part = spacing * BATCH;
    const mirror = (radix - k) % radix;
    const toOwn = ((radix - 1) * turn + k * done) * BATCH;
    const toMirror = ((radix - 1) * turn + mirror * done) * BATCH;
    const ownCosine = cosines[turn * k];
    const ownSine = sines[turn * k];
    const mirrorCosine = cosines[turn * mirror];
    const mirrorSine = sines[turn * mirror];
    for (let entry = turn; entry < turn + done; entry++) {
      for (let a = entry * BATCH, end = a + LANES; a < end; a++) {
        let evenReal = x[a];
        let evenImaginary = x[a + LANES];
        let oddReal = 0;
        let oddImaginary = 0;
        for (let sum = a + part, gap = a + (radix - 1) * part, angle = 0; sum < gap; sum += part, gap -= part) {
          angle += k * spacing;
          if (angle >= n) angle -= n;
          evenReal += cosines[angle] * x[sum];
          evenImaginary += cosines[angle] * x[sum + LANES];
          oddReal += sines[angle] * x[gap + LANES];
          oddImaginary -= sines[angle] * x[gap];
        }
        y[a + toOwn] = ownCosine * (evenReal + oddReal) + ownSine * (evenImaginary + oddImaginary);
        y[a + toOwn + LANES] = ownCosine * (evenImaginary + oddImaginary) - ownSine * (evenReal + oddReal);
        y[a + toMirror] = mirrorCosine * (evenReal - oddReal) + mirrorSine * (evenImaginary - oddImaginary);
        y[a + toMirror + LANES] = mirrorCosine * (evenImaginary - oddImaginary) - mirrorSine * (evenReal - oddReal);
      }
    }
  }
}
