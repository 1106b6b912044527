import type { Bounds, Point } from "../../geometry/polygon.ts";

/** Maps between the plane of the model, where y points up, and the pixels of a viewport. */
export class Camera {
  readonly centre: Point;
  /** The length of one screen pixel in the model. */
  readonly pixel: number;
  readonly width: number;
  readonly height: number;

  constructor(centre: Point, pixel: number, width: number, height: number) {
    this.centre = centre;
    this.pixel = pixel;
    this.width = width;
    this.height = height;
  }

  /** Shows `bounds` with room for symbols round it and for the colour bar below, and `headroom` more pixels above. */
  static fitting({ min, max }: Bounds, width: number, height: number, headroom = 0): Camera {
    const room = [Math.max(40, width - 96), Math.max(40, height - 124 - headroom)];
    const pixel = Math.max((max[0] - min[0]) / room[0], (max[1] - min[1]) / room[1]) || 1;
    return new Camera(
      [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2 + (headroom / 2 - 14) * pixel],
      pixel,
      width,
      height,
    );
  }

  get visible(): Bounds {
    return { min: this.toModel([0, this.height]), max: this.toModel([this.width, 0]) };
  }

  toScreen([x, y]: Point): number[] {
    return [
      this.width / 2 + (x - this.centre[0]) / this.pixel,
      this.height / 2 - ((y ?? 0) - this.centre[1]) / this.pixel,
    ];
  }

  toModel([left, top]: Point): number[] {
    return [
      this.centre[0] + (left - this.width / 2) * this.pixel,
      this.centre[1] - (top - this.height / 2) * this.pixel,
    ];
  }

  /** An SVG path through points of the model. */
  path(points: readonly Point[], closed = false): string {
    const steps = points.map((point) =>
      this.toScreen(point)
        .map((value) => value.toFixed(1))
        .join(),
    );
    return steps.length === 0 ? "" : `M${steps.join("L")}${closed ? "Z" : ""}`;
  }

  /** The camera that shows the model's `point` at `screen`, magnified by `factor`. */
  pinned(point: Point, screen: Point, factor = 1): Camera {
    const pixel = this.pixel / factor;
    const centre = [point[0] - (screen[0] - this.width / 2) * pixel, point[1] + (screen[1] - this.height / 2) * pixel];
    return new Camera(centre, pixel, this.width, this.height);
  }
}

export function cornersOf({ min, max }: Bounds): Point[] {
  return [min, [max[0], min[1]], max, [min[0], max[1]]];
}
