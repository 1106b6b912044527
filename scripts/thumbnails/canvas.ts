// A small picture with a depth buffer and a palette. It is shown at half its size, which smooths its edges.
import { encode } from "fast-png";

export const SIZE = 208;

export interface Square {
  left: number;
  top: number;
  side: number;
}

/** In pixels from the top left; a greater depth is nearer. */
export interface Vertex {
  x: number;
  y: number;
  depth: number;
  value: number;
}

/** As 0xRRGGBB. */
export type Colour = number;

const CLEAR = -1;

export class Canvas {
  private readonly colours = new Int32Array(SIZE * SIZE).fill(CLEAR);
  private readonly depths = new Float64Array(SIZE * SIZE).fill(-Infinity);

  /** Visits the pixels that meet a rectangle, with their centres. */
  private scan(xs: number[], ys: number[], visit: (at: number, x: number, y: number) => void): void {
    const [right, bottom] = [xs, ys].map((ends) => Math.min(SIZE, Math.max(...ends)));
    for (let row = Math.max(0, Math.floor(Math.min(...ys))); row < bottom; row++) {
      for (let column = Math.max(0, Math.floor(Math.min(...xs))); column < right; column++)
        visit(row * SIZE + column, column + 0.5, row + 0.5);
    }
  }

  clear({ left, top, side }: Square): void {
    this.scan([left, left + side], [top, top + side], (at) => {
      this.colours[at] = CLEAR;
      this.depths[at] = -Infinity;
    });
  }

  triangle(a: Vertex, b: Vertex, c: Vertex, colourOf: (value: number) => Colour): void {
    const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    this.scan([a.x, b.x, c.x], [a.y, b.y, c.y], (at, x, y) => {
      const ofB = ((x - a.x) * (c.y - a.y) - (c.x - a.x) * (y - a.y)) / area;
      const ofC = ((b.x - a.x) * (y - a.y) - (x - a.x) * (b.y - a.y)) / area;
      const ofA = 1 - ofB - ofC;
      const depth = ofA * a.depth + ofB * b.depth + ofC * c.depth;
      if (!(Math.min(ofA, ofB, ofC) >= -1e-9) || depth < this.depths[at]) return;
      this.depths[at] = depth;
      this.colours[at] = colourOf(ofA * a.value + ofB * b.value + ofC * c.value);
    });
  }

  /** `colourOf` is given the normal: to the right, upwards, and towards the eye. */
  sphere(centre: Vertex, radius: number, colourOf: (normal: number[]) => Colour): void {
    this.scan([centre.x - radius, centre.x + radius], [centre.y - radius, centre.y + radius], (at, x, y) => {
      const [right, up] = [(x - centre.x) / radius, (centre.y - y) / radius];
      const near = Math.sqrt(1 - right ** 2 - up ** 2);
      if (!(centre.depth + radius * near >= this.depths[at])) return;
      this.depths[at] = centre.depth + radius * near;
      this.colours[at] = colourOf([right, up, near]);
    });
  }

  line([x0, y0]: number[], [x1, y1]: number[], width: number, colour: Colour): void {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const widened = (from: number, to: number): number[] => [Math.min(from, to) - width, Math.max(from, to) + width];
    this.scan(widened(x0, x1), widened(y0, y1), (at, x, y) => {
      const share = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
      if (Math.hypot(x - x0 - share * dx, y - y0 - share * dy) <= width / 2) this.colours[at] = colour;
    });
  }

  toPng(text: Record<string, string>): Uint8Array {
    const used = [...new Set([CLEAR, ...this.colours])];
    if (used.length > 256) throw new Error(`The picture has ${used.length} colours, and a palette holds 256.`);
    const places = new Map(used.map((colour, place) => [colour, place]));
    const palette = used.map((own) => (own === CLEAR ? [0, 0, 0, 0] : [own >> 16, (own >> 8) & 255, own & 255, 255]));
    const data = Uint8Array.from(this.colours, (colour) => places.get(colour)!);
    return encode({ width: SIZE, height: SIZE, data, channels: 1, depth: 8, palette, text }, { zlib: { level: 9 } });
  }
}
