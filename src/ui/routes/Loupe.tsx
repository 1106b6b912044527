import { type ReactElement, useEffect, useRef } from "react";
import { extent } from "../../base/arrays.ts";
import { Camera } from "../viewport/camera.ts";
import { FieldScene } from "../viewport/scene.ts";
import { useSize, useStage } from "../viewport/use-stage.ts";
import type { Colouring } from "./element-colours.ts";
import type { ElementFigure } from "./element-figure.ts";

/** The height shown, in sides of the window at rest. */
const ROOM = 1.6;

interface Props {
  figure: ElementFigure;
  points: Float32Array;
  colouring: Colouring;
  node: number;
}

/** A closer look at the window in which a node's shape function is greatest. */
export function Loupe({ figure, points, colouring, node }: Props): ReactElement {
  const holder = useRef<HTMLElement>(null);
  const { stage, mountCanvas } = useStage(FieldScene);
  const [width, height] = useSize(holder);

  useEffect(() => {
    if (width === 0) return;
    const { windows, surface: whole, period } = figure;
    const weights = windows.map(({ response }) => response.shapes[node]);
    const index = weights.indexOf(Math.max(...weights));
    const [own, next] = [windows[index], windows.at(index + 1)];
    const triangles = whole.triangles.subarray(3 * own.firstTriangle, next && 3 * next.firstTriangle);
    const surface = {
      points,
      nodes: whole.nodes,
      triangles,
      cells: whole.cells.subarray(own.firstTriangle, next?.firstTriangle),
      lines: whole.lines.subarray(own.firstLine, next?.firstLine),
    };
    const [x, y] = [0, 1].map((axis) => {
      const [least, greatest] = extent(Float32Array.from(triangles, (point) => points[2 * point + axis]));
      return (least + greatest) / 2;
    });
    const pixel = (ROOM * period * Math.max(...own.response.size)) / height;
    const { visible } = new Camera([x, y - 8 * pixel], pixel, width, height);
    stage?.show([{ kind: "surface", surface, ...colouring, contours: true, mesh: 0.55 }], visible, width, height);
  }, [stage, figure, points, colouring, node, width, height]);

  return (
    <figure className="loupe" ref={holder}>
      <div ref={mountCanvas} className="picture" />
      <figcaption className="help">The window nearest to node {node + 1}</figcaption>
    </figure>
  );
}
