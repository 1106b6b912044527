import { memo, type ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import "../styles/flow.css";
import type { Camera } from "../viewport/camera.ts";

/** In screen pixels: the length of an arrow's head, and of the shortest line that has one. */
const HEAD = 4.5;
const LEAST_LENGTH = 30;

function arrowOn(camera: Camera, points: number[][], number: number): string {
  // Each at another share of its line, so that the heads do not line up.
  const at = Math.floor((points.length - 1) * (0.25 + 0.5 * ((number * 0.618) % 1)));
  const [[x, y], [nextX, nextY]] = [points[at], points[at + 1]].map((point) => camera.toScreen(point));
  const step = Math.hypot(nextX - x, nextY - y);
  if (step * points.length < LEAST_LENGTH) return "";
  const [u, v] = [(HEAD * (nextX - x)) / step, (HEAD * (nextY - y)) / step];
  return `M${x - u - 0.6 * v},${y - v + 0.6 * u}L${x},${y}L${x - u + 0.6 * v},${y - v - 0.6 * u}`;
}

/** Light over a dark edge, so that they show on any colour. */
export const Streamlines = memo(function Streamlines(props: { camera: Camera; lines: Float32Array[] }): ReactElement {
  const paths = props.lines.map((line, number) => {
    const points = range(line.length / 2).map((point) => [line[2 * point], line[2 * point + 1]]);
    return props.camera.path(points) + arrowOn(props.camera, points, number);
  });
  return (
    <>
      <path className="streamlines edge" d={paths.join("")} />
      <path className="streamlines" d={paths.join("")} />
    </>
  );
});
