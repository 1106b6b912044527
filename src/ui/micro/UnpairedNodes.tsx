// What is shown of a mesh whose opposite sides do not match.
import type { ReactElement } from "react";
import type { Point } from "../../geometry/polygon.ts";
import { setValue } from "../state/case-store.ts";
import { convertCell } from "../state/shelf.ts";
import "../styles/trust.css";
import { type Camera, cornersOf } from "../viewport/camera.ts";
import { rectangleOf } from "../viewport/layers.ts";

/** Each node, and a ring where its partner is missing. */
export function UnpairedNodes({
  camera,
  nodes,
  period,
}: {
  camera: Camera;
  nodes: readonly Point[];
  period: Point;
}): ReactElement {
  return (
    <g className="unpaired">
      <path className="frame" d={camera.path(cornersOf(rectangleOf([0, 0], period)), true)} />
      {nodes.map((node, index) => {
        const axis = Math.abs((2 * node[0]) / period[0] - 1) > Math.abs((2 * node[1]) / period[1] - 1) ? 0 : 1;
        const [[x, y], [facingX, facingY]] = [node, node.with(axis, period[axis] - node[axis])].map((point) =>
          camera.toScreen(point),
        );
        return (
          <g key={index}>
            <circle cx={x} cy={y} r={4} />
            <circle className="missing" cx={facingX} cy={facingY} r={4} />
          </g>
        );
      })}
    </g>
  );
}

export function WaysOn(): ReactElement {
  return (
    <div className="ways-on">
      <p>The dots are nodes without a partner, which should be at the rings.</p>
      <button type="button" className="primary" onClick={() => convertCell("pixels", [])}>
        Solve it on pixels
      </button>
      <button type="button" onClick={() => setValue(["coupling"], "dirichlet")}>
        Use Dirichlet coupling
      </button>
    </div>
  );
}
