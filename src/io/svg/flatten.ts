// Cuts SVG paths into straight pieces.
import { type SVGCommand, SVGPathData } from "svg-pathdata";
import { clamp, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { between, type Point } from "../../geometry/polygon.ts";
import { quoted } from "../text.ts";

const MAX_PIECES = 512;

export interface Subpath {
  points: Point[];
  closed: boolean;
}

function bezierAt(controls: Point[], t: number): Point {
  return controls.length === 1
    ? controls[0]
    : bezierAt(
        controls.slice(1).map((next, i) => between(controls[i], next, t)),
        t,
      );
}

/** The count of pieces follows from the curve's second differences (Wang's bound). */
function bezierPoints(controls: Point[], tolerance: number): Point[] {
  const degree = controls.length - 1;
  const bends = controls
    .slice(2)
    .map((last, i) => Math.hypot(...last.map((value, axis) => value - 2 * controls[i + 1][axis] + controls[i][axis])));
  const pieces = clamp(
    Math.ceil(Math.sqrt((degree * (degree - 1) * Math.max(...bends)) / (8 * tolerance))) || 1,
    1,
    MAX_PIECES,
  );
  return range(pieces - 1).map((piece) => bezierAt(controls, (piece + 1) / pieces));
}

/** From the end points of an arc to its centre, as in the implementation notes of SVG 1.1, F.6.5. */
function arcPoints(from: Point, arc: Extract<SVGCommand, { rX: number }>, tolerance: number): Point[] {
  const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((arc.xRot * Math.PI) / 180));
  const [dx, dy] = [(from[0] - arc.x) / 2, (from[1] - arc.y) / 2];
  // In these coordinates the ellipse is a unit circle, and the chord's middle is the origin.
  const [u, v] = [(cosine * dx + sine * dy) / Math.abs(arc.rX), (cosine * dy - sine * dx) / Math.abs(arc.rY)];
  const half = Math.hypot(u, v);
  if (!(half > 0 && half < Infinity)) return [];
  const growth = Math.max(1, half);
  const [rx, ry] = [Math.abs(arc.rX) * growth, Math.abs(arc.rY) * growth];
  const offset = (arc.lArcFlag === arc.sweepFlag ? -1 : 1) * Math.sqrt(Math.max(0, 1 / half ** 2 - 1));
  const [centreU, centreV] = [offset * v, -offset * u];
  const start = Math.atan2(v / growth - centreV, u / growth - centreU);
  const short = 2 * Math.asin(Math.min(1, half));
  const sweep = (arc.sweepFlag ? 1 : -1) * (arc.lArcFlag ? 2 * Math.PI - short : short);
  const step = Math.min(Math.PI / 8, Math.sqrt((8 * tolerance) / Math.max(rx, ry)));
  const pieces = clamp(Math.ceil(Math.abs(sweep) / step) || 1, 1, MAX_PIECES);
  return range(pieces - 1).map((piece) => {
    const angle = start + (sweep * (piece + 1)) / pieces;
    const [x, y] = [rx * (centreU + Math.cos(angle)), ry * (centreV + Math.sin(angle))];
    return [cosine * x - sine * y + arc.x + dx, sine * x + cosine * y + arc.y + dy];
  });
}

function commandsOf(path: string): SVGCommand[] {
  try {
    return new SVGPathData(path).toAbs().normalizeST().commands;
  } catch (error) {
    throw new InputError(`The path ${quoted(path.trim())} cannot be read: ${(error as Error).message.slice(0, 100)}`);
  }
}

/** No piece strays further than `tolerance` from its curve. `count` is told of the points as they are made. */
export function flatten(path: string, tolerance: number, count: (points: number) => void): Subpath[] {
  const subpaths: Subpath[] = [];
  let here: Point = [0, 0];
  for (const command of commandsOf(path)) {
    if (command.type === SVGPathData.CLOSE_PATH) {
      if (subpaths.length > 0) subpaths.at(-1)!.closed = true;
      here = subpaths.at(-1)?.points[0] ?? here;
      continue;
    }
    const end = ["x" in command ? command.x : here[0], "y" in command ? command.y : here[1]];
    if (command.type === SVGPathData.MOVE_TO) subpaths.push({ points: [], closed: false });
    else if (subpaths.at(-1)?.closed ?? true) subpaths.push({ points: [here], closed: false });
    const controls =
      "x1" in command ? [[command.x1, command.y1], ...("x2" in command ? [[command.x2, command.y2]] : [])] : [];
    const inner =
      "rX" in command
        ? arcPoints(here, command, tolerance)
        : controls.length > 0
          ? bezierPoints([here, ...controls, end], tolerance)
          : [];
    count(inner.length + 1);
    subpaths.at(-1)!.points.push(...inner, end);
    here = end;
  }
  return subpaths;
}
