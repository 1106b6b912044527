// The two faces of a grid along one axis. The grid is seen as `outer` blocks, each of `count` slices of `slice` bytes.

const SUM = 0;
const GREATER = 1;
const ZERO = 2;

// @inline
function setFaces<T extends number>(rule: i32, x: usize, base: usize, outer: usize, count: usize, slice: usize): void {
  const across = (count - 1) * slice;
  for (let block: usize = 0; block < outer; block++) {
    const start = block * count * slice;
    for (let at = start; at < start + slice; at += sizeof<T>()) {
      const near = load<T>(x + at);
      const far = load<T>(x + at + across);
      const joined =
        rule == ZERO
          ? <T>0
          : rule == GREATER
            ? max<T>(near, far)
            : base == 0
              ? near + far
              : near + (far - load<T>(base + at));
      store<T>(x + at, joined);
      store<T>(x + at + across, joined);
    }
  }
}

/** Gives both faces the sum of their values, less the value of `base` unless that address is 0. */
export function joinFaces(x: usize, base: usize, outer: usize, count: usize, slice: usize, single: bool): void {
  if (single) setFaces<f32>(SUM, x, base, outer, count, slice);
  else setFaces<f64>(SUM, x, base, outer, count, slice);
}

export function clearFaces(x: usize, outer: usize, count: usize, slice: usize, single: bool): void {
  if (single) setFaces<f32>(ZERO, x, 0, outer, count, slice);
  else setFaces<f64>(ZERO, x, 0, outer, count, slice);
}

/** Gives both faces the greater of their values, in single precision. */
export function raiseFaces(x: usize, outer: usize, count: usize, slice: usize): void {
  setFaces<f32>(GREATER, x, 0, outer, count, slice);
}
