import type { ReactElement } from "react";
import { clamp, range } from "../../base/arrays.ts";
import { between, type Bounds } from "../../geometry/polygon.ts";
import type { BoxFields } from "../../studies/result.ts";
import { type Camera, cornersOf } from "../viewport/camera.ts";
import { type GridLayer, gridValueAt } from "../viewport/layers.ts";

const CURVE_POINTS = 1200;

/** The values of a 1D field as a curve over its strip, or over the part of it `within`. */
export function StripCurve({
  camera,
  picture,
  within = picture.domain,
}: {
  camera: Camera;
  picture: GridLayer;
  within?: Bounds;
}): ReactElement {
  const [least, greatest] = picture.scale.range;
  const points = range(CURVE_POINTS).flatMap((step) => {
    const [x, y] = between(within.min, within.max, (step + 0.5) / CURVE_POINTS);
    const share = clamp(((gridValueAt(picture, [x, y]) ?? NaN) - least) / (greatest - least), 0, 1);
    return Number.isNaN(share) ? [] : [[x, between(within.min, within.max, 0.08 + 0.84 * share)[1]]];
  });
  return <path className="strip-curve" d={camera.path(points)} />;
}

interface Props {
  camera: Camera;
  fields: BoxFields;
  /** Where the box is drawn. */
  domain: Bounds;
  /** Set while a wave is shown. */
  time: number | undefined;
}

/** The averaging window with the graph of its kernel, and how far waves from the faces have come. */
export function BoxOverlay({ camera, fields: { box, filter, speed }, domain, time }: Props): ReactElement {
  const inset = (by: (axis: number) => number): Bounds => {
    const margin = (axis: number): number => (axis < box.size.length ? Math.min(by(axis), box.size[axis] / 2) : 0);
    return {
      min: domain.min.map((value, axis) => value + margin(axis)),
      max: domain.max.map((value, axis) => value - margin(axis)),
    };
  };
  const window = filter && inset((axis) => (box.size[axis] * (1 - filter.share)) / 2);
  const front = speed !== undefined && time !== undefined && inset(() => speed * time);
  const peak = filter ? Math.max(...filter.profile) : 1;
  const graph = filter?.profile.map((weight, step, all) => [
    between(window!.min, window!.max, step / (all.length - 1))[0],
    domain.max[1] + (2 + (20 * weight) / peak) * camera.pixel,
  ]);
  const label = (text: string, { min }: Bounds): ReactElement => {
    const [x, y] = camera.toScreen(min);
    return (
      <text className="box-label" x={x + 5} y={y - 6}>
        {text}
      </text>
    );
  };
  return (
    <g>
      {window && <path className="inner-window backing" d={camera.path(cornersOf(window), true)} />}
      {window && <path className="inner-window" d={camera.path(cornersOf(window), true)} />}
      {window && filter.share < 0.93 && label("L", window)}
      {window && label("R", domain)}
      {graph && <path className="kernel-graph" d={camera.path(graph, true)} />}
      {front && <path className="front" d={camera.path(cornersOf(front), true)} />}
      {front && label("wave front", { ...front, min: [front.min[0], front.max[1] - 20 * camera.pixel] })}
    </g>
  );
}
