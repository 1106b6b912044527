import { clamp } from "../../base/arrays.ts";
import { between, type Bounds, distance } from "../../geometry/polygon.ts";
import { cross, dot, moved, scaled, type Vector } from "../../geometry/space-vectors.ts";

/** How a model is looked at, whatever its size, so that two viewports can share one. */
export interface Orbit {
  /** In degrees: about the y axis from z towards x, and up from the xz plane. */
  azimuth: number;
  elevation: number;
  /** 1 shows the whole. */
  zoom: number;
  /** From the model's centre to the point that is turned about, in radii of the model. */
  target: Vector;
}

export const HOME: Orbit = { azimuth: 34, elevation: 24, zoom: 1, target: [0, 0, 0] };

/** The views from the positive end of each axis. */
export const AXIS_VIEWS = [
  { azimuth: 90, elevation: 0 },
  { azimuth: 0, elevation: 90 },
  { azimuth: 0, elevation: 0 },
];

/** In radii of the model: the distance of the eye, and how far the target may stray. */
const EYE_DISTANCE = 7;
const TARGET_REACH = 1.5;
/** What lies within this many radii of the target is drawn. */
export const DEPTH = 4;

export function turned(orbit: Orbit, across: number, up: number): Orbit {
  return { ...orbit, azimuth: (orbit.azimuth + across) % 360, elevation: clamp(orbit.elevation + up, -90, 90) };
}

/** Maps between space and the pixels of a viewport. A view along an axis has no perspective. */
export class SpaceCamera {
  readonly orbit: Orbit;
  readonly width: number;
  readonly height: number;
  readonly radius: number;
  readonly target: Vector;
  /** Unit vectors: to the right, upwards, and towards the eye. */
  readonly frame: readonly Vector[];
  /** Pixels per radius, at the depth of the target. */
  readonly scale: number;
  /** The inverse of the eye's distance in radii. */
  readonly taper: number;
  /** The pixel at which the target is drawn. */
  readonly middle: readonly number[];

  /** The model's bounding sphere takes `fill` of the room that the colour bar leaves. */
  constructor(orbit: Orbit, { min, max }: Bounds, width: number, height: number, fill = 1) {
    const [azimuth, elevation] = [orbit.azimuth, orbit.elevation].map((angle) => (angle * Math.PI) / 180);
    const right = [Math.cos(azimuth), 0, -Math.sin(azimuth)];
    const back = [
      Math.sin(azimuth) * Math.cos(elevation),
      Math.sin(elevation),
      Math.cos(azimuth) * Math.cos(elevation),
    ];
    const footer = height > 260 ? 44 : 0;
    this.orbit = orbit;
    this.width = width;
    this.height = height;
    this.radius = distance(min, max) / 2 || 1;
    this.target = moved(between(min, max, 0.5), orbit.target, this.radius);
    this.frame = [right, cross(back, right), back];
    this.scale = 0.48 * fill * orbit.zoom * Math.max(40, Math.min(width, height - footer));
    this.taper = orbit.azimuth % 90 === 0 && orbit.elevation % 90 === 0 ? 0 : 1 / EYE_DISTANCE;
    this.middle = [width / 2, (height - footer) / 2];
  }

  toScreen(point: Vector): number[] {
    const offset = moved(point, this.target, -1);
    const [x, y, z] = this.frame.map((axis) => dot(axis, offset) / this.radius);
    const scale = this.scale / (1 - this.taper * z);
    return [this.middle[0] + scale * x, this.middle[1] - scale * y];
  }

  /** The ray through a pixel, from before all that is drawn. */
  ray([left, top]: Vector): { origin: number[]; direction: number[] } {
    const aside = this.alongScreen(left - this.middle[0], top - this.middle[1]);
    const direction = moved(scaled(aside, this.taper), this.frame[2], -1);
    return { origin: moved(this.target, moved(aside, direction, -DEPTH), this.radius), direction };
  }

  /** The orbit that shows at `to` what is now at the pixel `from`, magnified by `factor`. */
  pinned(from: Vector, to: Vector, factor = 1): Orbit {
    const zoom = clamp(this.orbit.zoom * factor, 0.2, 200);
    const [left, top] = this.middle.map((middle, k) => from[k] - middle - ((to[k] - middle) * this.orbit.zoom) / zoom);
    const target = moved(this.orbit.target, this.alongScreen(left, top));
    return { ...this.orbit, zoom, target: scaled(target, Math.min(1, TARGET_REACH / Math.hypot(...target))) };
  }

  /** A step in pixels as a vector in radii. */
  private alongScreen(left: number, top: number): number[] {
    return moved(scaled(this.frame[0], left / this.scale), this.frame[1], -top / this.scale);
  }
}
