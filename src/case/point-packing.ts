// Packs the points of a brush stroke for a link, as "scale:grain:digits". A coordinate times `scale` is a whole number
// of grains. The digits hold its second differences along the stroke, which are small for a hand's movement: each with
// its sign in the lowest bit, five bits to a digit, and 32 added to all digits but its last. Part of the link format.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const MOST_DECIMALS = 15;
/** Keeps the differences within 32 bits. */
const LARGEST_WHOLE = 2 ** 27;

function commonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : commonDivisor(b, a % b);
}

/** Where the coordinate at `at` would be if the stroke went straight on. */
function predict(wholes: readonly number[], at: number): number {
  const last = wholes[at - 2] ?? 0;
  return 2 * last - (wholes[at - 4] ?? last);
}

/** Nothing if the points would not come back exactly, as when one is a formula. */
export function packPoints(points: readonly (readonly unknown[])[]): string | undefined {
  const values = points.flat() as number[];
  for (let decimals = 0, scale = 1; decimals <= MOST_DECIMALS; decimals++, scale *= 10) {
    const scaled = values.map((value) => Math.round(value * scale));
    if (!scaled.every((whole, at) => whole / scale === values[at] && Math.abs(whole) < LARGEST_WHOLE)) continue;
    const grain = scaled.reduce(commonDivisor, 0) || 1;
    const wholes = scaled.map((whole) => whole / grain);
    let digits = "";
    wholes.forEach((whole, at) => {
      const surprise = whole - predict(wholes, at);
      let rest = (surprise << 1) ^ (surprise >> 31);
      for (; rest >= 32; rest >>= 5) digits += DIGITS[32 + (rest & 31)];
      digits += DIGITS[rest];
    });
    return `${scale}:${grain}:${digits}`;
  }
  return undefined;
}

export function unpackPoints(packed: string): number[][] {
  const [scale, grain, digits] = packed.split(":");
  const wholes: number[] = [];
  let [bits, shift] = [0, 0];
  for (const character of digits) {
    const digit = DIGITS.indexOf(character);
    bits |= (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    wholes.push(predict(wholes, wholes.length) + ((bits >> 1) ^ -(bits & 1)));
    [bits, shift] = [0, 0];
  }
  const values = wholes.map((whole) => (whole * Number(grain)) / Number(scale));
  return Array.from({ length: values.length / 2 }, (_, point) => values.slice(2 * point, 2 * point + 2));
}
