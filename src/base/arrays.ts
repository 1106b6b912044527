export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function filled<T>(count: number, value: T): T[] {
  return Array.from({ length: count }, () => value);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

/** The least and greatest value; NaN entries are passed over. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** The remainder in [0, period), also for negative values. */
export function wrap(value: number, period: number): number {
  return value - period * Math.floor(value / period);
}

export function clamp(value: number, least: number, greatest: number): number {
  return Math.min(greatest, Math.max(least, value));
}

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) < 1e-9;
}

/** The index along each axis of entry `flat` of an array of the given shape, the first axis running fastest. */
export function unflatten(flat: number, shape: readonly number[]): number[] {
  let rest = flat;
  return shape.map((count) => {
    const index = rest % count;
    rest = (rest - index) / count;
    return index;
  });
}

export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(0, axis)));
}

/** A shape of one or two axes completed to three, so that one loop nest serves every dimension. */
export function threeAxes(values: readonly number[], filler = 1): [number, number, number] {
  return [values[0], values[1] ?? filler, values[2] ?? filler];
}

/** A plain loop is several times faster than the typed array's own conversion of a list. */
export function toBytes(values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(values.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = values[at];
  return bytes;
}

export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
