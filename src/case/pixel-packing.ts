// Packs an image for a link. Each pixel is predicted from its neighbours, and only the surprises are written: first
// the number of them, then how many right predictions precede each, then their values. Part of the link format.

function predict(data: ArrayLike<number>, pixel: number, width: number): number {
  const left = pixel > 0 ? data[pixel - 1] : 0;
  if (pixel <= width) return left;
  const below = data[pixel - width];
  return below === data[pixel - width - 1] ? left : below;
}

function pushVarint(bytes: number[], value: number): void {
  let rest = value;
  for (; rest >= 128; rest >>>= 7) bytes.push((rest & 127) | 128);
  bytes.push(rest);
}

export function packPixels(data: readonly number[], width: number): Uint8Array {
  const gaps: number[] = [];
  const values: number[] = [];
  for (let pixel = 0, gap = 0; pixel < data.length; pixel++) {
    const change = data[pixel] ^ predict(data, pixel, width);
    if (change === 0) {
      gap++;
      continue;
    }
    pushVarint(gaps, gap);
    values.push(change);
    gap = 0;
  }
  const header: number[] = [];
  pushVarint(header, values.length);
  return Uint8Array.from(header.concat(gaps, values));
}

export function unpackPixels(bytes: Uint8Array, width: number, length: number): number[] {
  let at = 0;
  const readVarint = (): number => {
    let value = 0;
    for (let shift = 0; at < bytes.length; shift += 7) {
      value |= (bytes[at] & 127) << shift;
      if (bytes[at++] < 128) break;
    }
    return value;
  };
  const surprises = Math.min(readVarint(), bytes.length);
  const data = new Uint8Array(length);
  for (let surprise = 0, pixel = -1; surprise < surprises; surprise++) {
    pixel += readVarint() + 1;
    data[pixel] = bytes[bytes.length - surprises + surprise];
  }
  for (let pixel = 0; pixel < length; pixel++) data[pixel] ^= predict(data, pixel, width);
  return Array.from(data);
}
