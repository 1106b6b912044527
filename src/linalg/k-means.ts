// Lloyd's k-means, from the start of Arthur and Vassilvitskii (2007).
import { range } from "../base/arrays.ts";
import { uniformNumbers } from "../base/random.ts";

const MAX_SWEEPS = 100;
/** Few clusters often end in a poor local optimum, and are cheap: the starts times the clusters are about this many. */
const EFFORT = 32;
/** Points that are closer than this share of their size differ by rounding only. */
const SAME = 1e-7;

export interface Clustering {
  /** Fewer than were asked for, if there are no more distinct points. None is empty. */
  count: number;
  labels: Int32Array;
  /** By cluster, then feature. */
  centres: Float64Array;
}

export interface KMeansOptions {
  seed?: number;
  /** The tightest of so many clusterings is kept. */
  starts?: number;
  /** Called after each sweep; it may throw to cancel. */
  onSweep?: () => void;
}

function squaredGap(a: Float64Array, i: number, b: Float64Array, j: number, width: number): number {
  let total = 0;
  for (let f = 0; f < width; f++) {
    const gap = a[i * width + f] - b[j * width + f];
    total += gap * gap;
  }
  return total;
}

/** Each further centre is a point, drawn with a chance in proportion to its squared distance from those so far. */
function seeded(points: Float64Array, width: number, wanted: number, random: () => number): Clustering {
  const n = points.length / width;
  const noise = (SAME ** 2 * points.reduce((total, x) => total + x * x, 0)) / n;
  const centres = new Float64Array(Math.min(wanted, n) * width);
  const labels = new Int32Array(n);
  const gaps = new Float64Array(n).fill(Infinity);
  for (let count = 1, chosen = Math.floor(random() * n); ; count++) {
    centres.set(points.subarray(chosen * width, (chosen + 1) * width), (count - 1) * width);
    let total = 0;
    for (let i = 0; i < n; i++) {
      const gap = squaredGap(points, i, centres, count - 1, width);
      if (gap < gaps[i]) {
        gaps[i] = gap > noise ? gap : 0;
        labels[i] = count - 1;
      }
      total += gaps[i];
    }
    if (count === wanted || total === 0) return { count, labels, centres: centres.slice(0, count * width) };
    for (let i = 0, left = random() * total; i < n && left >= 0; left -= gaps[i++]) if (gaps[i] > 0) chosen = i;
  }
}

function refined(points: Float64Array, width: number, clustering: Clustering, onSweep?: () => void): Clustering {
  const { count, labels, centres } = clustering;
  const sizes = new Int32Array(count);
  const between = new Float64Array(count * count);
  for (const label of labels) sizes[label]++;
  for (let sweep = 0, moved = true; ; sweep++) {
    centres.fill(0);
    for (let i = 0; i < labels.length; i++)
      for (let f = 0; f < width; f++) centres[labels[i] * width + f] += points[i * width + f] / sizes[labels[i]];
    if (!moved || sweep === MAX_SWEEPS) return clustering;
    for (let a = 0; a < count; a++)
      for (let b = 0; b < count; b++) between[a * count + b] = squaredGap(centres, a, centres, b, width);
    moved = false;
    for (let i = 0; i < labels.length; i++) {
      const own = labels[i];
      // The last point of a cluster stays, so that none is emptied.
      if (sizes[own] === 1) continue;
      let least = squaredGap(points, i, centres, own, width);
      const reach = 4 * least;
      for (let other = 0; other < count; other++) {
        // By the triangle inequality, a centre over twice as far from the point's own cannot be nearer.
        if (other === own || between[own * count + other] >= reach) continue;
        const gap = squaredGap(points, i, centres, other, width);
        if (gap >= least) continue;
        least = gap;
        labels[i] = other;
      }
      sizes[own]--;
      sizes[labels[i]]++;
      moved ||= labels[i] !== own;
    }
    onSweep?.();
  }
}

/** `points` runs by point, then by each of `width` features. The same seed gives the same clusters. */
export function kMeans(points: Float64Array, width: number, wanted: number, options: KMeansOptions = {}): Clustering {
  const { seed = 1, starts = Math.ceil(EFFORT / wanted), onSweep } = options;
  const tried = range(wanted === 1 ? 1 : starts).map((start) => {
    const found = refined(points, width, seeded(points, width, wanted, uniformNumbers(seed, start)), onSweep);
    const spread = found.labels.reduce(
      (total, label, i) => total + squaredGap(points, i, found.centres, label, width),
      0,
    );
    return { found, spread };
  });
  return tried.reduce((best, own) => (own.spread < best.spread ? own : best)).found;
}
