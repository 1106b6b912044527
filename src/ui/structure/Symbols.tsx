import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { FormulaEvaluator } from "../../formula/evaluate.ts";
import { type FormulaSource, parseFormula, variablesOf } from "../../formula/parse.ts";
import { between, distance, type Point } from "../../geometry/polygon.ts";
import type { ConditionData, Edge } from "../edits/structure.ts";
import type { Camera } from "../viewport/camera.ts";

interface Station {
  at: Point;
  screen: Point;
  /** The outward normal on screen. */
  out: Point;
}

/** A mesh may list the segments of an edge from its far end. */
function inOrder(segments: Edge["segments"]): Edge["segments"] {
  return segments.length > 1 && distance(segments[1][1], segments[0][0]) === 0 ? segments.toReversed() : segments;
}

/** Points spread evenly along an edge, about `spacing` pixels apart. */
function stationsOf({ segments }: Edge, camera: Camera, spacing: number): Station[] {
  const total = segments.reduce((length, [a, b]) => length + distance(a, b), 0);
  const step = total / Math.min(200, Math.max(1, Math.round(total / (spacing * camera.pixel))));
  const stations: Station[] = [];
  let next = step / 2;
  for (const [a, b] of inOrder(segments)) {
    const length = distance(a, b);
    for (; next < length; next += step) {
      const at = between(a, b, next / length);
      stations.push({ at, screen: camera.toScreen(at), out: [(b[1] - a[1]) / length, (b[0] - a[0]) / length] });
    }
    next -= length;
  }
  return stations;
}

/** 0 for a formula that cannot be read yet. */
function valuesAt(source: FormulaSource | null | undefined, stations: readonly Station[]): Float64Array {
  try {
    const [x1, x2] = [0, 1].map((axis) => Float64Array.from(stations, ({ at }) => at[axis]));
    const evaluator = new FormulaEvaluator(parseFormula(source ?? 0, variablesOf(2, { fast: false })));
    return evaluator.atPoints(stations.length, { x1, x2 }).map((value) => (Number.isFinite(value) ? value : 0));
  } catch {
    return new Float64Array(stations.length);
  }
}

/** A path in the frame of a station: u runs outwards and v along the edge. */
function local({ screen: [x, y], out: [dx, dy] }: Station, points: Point[]): string {
  return `M${points.map(([u, v]) => `${(x + u * dx - v * dy).toFixed(1)},${(y + u * dy + v * dx).toFixed(1)}`).join("L")}`;
}

/** Arrows for vectors on screen, scaled to the longest. Each stands outside the part. */
function arrows(stations: readonly Station[], vectors: readonly Point[]): string {
  const longest = Math.max(...vectors.map(([x, y]) => Math.hypot(x, y)));
  const paths = stations.map(({ screen, out }, index) => {
    const size = Math.hypot(...vectors[index]);
    if (!(size > 0.02 * longest)) return "";
    const along = vectors[index].map((value) => value / size);
    const length = 8 + (16 * size) / longest;
    const outwards = along[0] * out[0] + along[1] * out[1];
    const back = outwards < -0.2 ? length + 3 : outwards > 0.2 ? -3 : length / 2;
    const aside = Math.abs(outwards) <= 0.2 ? 9 : 0;
    const frame = {
      at: screen,
      screen: screen.map((value, axis) => value + aside * out[axis] - back * along[axis]),
      out: along,
    };
    return (
      local(frame, [
        [0, 0],
        [length, 0],
      ]) +
      local(frame, [
        [length - 6, -4],
        [length, 0],
        [length - 6, 4],
      ])
    );
  });
  return paths.join("");
}

/** A ripple that leaves the edge, as for heat given off to the air. */
const RIPPLE = range(13).map((step) => [3 + 1.25 * step, 2.5 * Math.sin((Math.PI * step) / 4)]);

function labelOf(condition: ConditionData, elastic: boolean, unknown: string): string | undefined {
  const { value, flux, transfer, ambient = 0, traction, pressure, periodic } = condition;
  const short = (source: unknown): string =>
    String(source).length > 14 ? `${String(source).slice(0, 13)}…` : String(source);
  if (periodic !== undefined) return "periodic";
  if (traction !== undefined)
    return `t = (${[traction]
      .flat()
      .map((part) => short(part ?? 0))
      .join(", ")})`;
  if (elastic) return pressure === undefined ? undefined : `p = ${short(pressure)}`;
  if (value === undefined && transfer !== undefined) return `α ${short(transfer)}, ambient ${short(ambient)}`;
  return value !== undefined ? `${unknown} = ${short(value)}` : flux !== undefined ? `flux ${short(flux)}` : undefined;
}

interface Props {
  camera: Camera;
  edge: Edge;
  condition: ConditionData;
  elastic: boolean;
  /** The letter of a scalar solution. */
  unknown: string;
  labelled: boolean;
}

/** Supports as hatching or rollers, loads as arrows, and Robin boundaries as ripples. */
export function Symbols({ camera, edge, condition, elastic, unknown, labelled }: Props): ReactElement {
  const { value, flux, transfer, traction, pressure } = condition;
  const cooled = transfer === undefined ? [] : stationsOf(edge, camera, 15);
  const sliding = Array.isArray(value) && value.includes(null);
  const support = value === undefined ? [] : stationsOf(edge, camera, sliding ? 16 : 8);
  const loaded = (flux ?? traction ?? pressure) === undefined ? [] : stationsOf(edge, camera, 30);
  const inwards = valuesAt(flux ?? pressure, loaded);
  const [alongX, alongY] = [0, 1].map((axis) => valuesAt([traction].flat()[axis], loaded));
  const vectors = loaded.map(({ out }, i) => [alongX[i] - inwards[i] * out[0], -alongY[i] - inwards[i] * out[1]]);

  const label = labelled ? labelOf(condition, elastic, unknown) : undefined;
  const [middle] = stationsOf(edge, camera, Infinity);
  const gap = loaded.length > 0 ? 38 : cooled.length > 0 ? 30 : 20;
  const upright = middle && Math.abs(middle.out[0]) > 0.7;
  const [x, y] = middle ? middle.screen.map((place, axis) => place + gap * middle.out[axis]) : [0, 0];
  return (
    <g>
      {sliding ? (
        support.map(({ screen, out }, index) => (
          <circle key={index} className="support" cx={screen[0] + 6 * out[0]} cy={screen[1] + 6 * out[1]} r={4} />
        ))
      ) : (
        <path
          className="support"
          d={support
            .map((station) =>
              local(station, [
                [1, 0],
                [9, 7],
              ]),
            )
            .join("")}
        />
      )}
      {cooled.length > 0 && <path className="support" d={cooled.map((station) => local(station, RIPPLE)).join("")} />}
      <path className="load" d={arrows(loaded, vectors)} />
      {label && middle && (
        <text
          className={loaded.length > 0 ? "tag load" : "tag support"}
          transform={`translate(${x} ${y}) rotate(${upright ? -90 : 0})`}
        >
          {label}
        </text>
      )}
    </g>
  );
}
