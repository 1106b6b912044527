import { type KeyboardEvent, type PointerEvent, type ReactElement, useEffect, useMemo, useRef } from "react";
import { clamp } from "../../base/arrays.ts";
import { boundsOf } from "../../geometry/polygon.ts";
import type { Physics } from "../../materials/laws.ts";
import { Camera } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { NoWebGl } from "../viewport/Fittings.tsx";
import { FieldScene } from "../viewport/scene.ts";
import { useSize, useStage } from "../viewport/use-stage.ts";
import type { Colouring } from "./element-colours.ts";
import { blend, type ElementFigure } from "./element-figure.ts";
import { movedNodes } from "./element-pose.ts";
import { DEPTH, projected } from "./window-skin.ts";

/** How far a node can be moved, and the room left round the element, as shares of its size. */
const FARTHEST = 0.3;
const MARGIN = 0.17;
const KEYS: Record<string, number[] | undefined> = {
  ArrowRight: [1, 0, 0],
  ArrowLeft: [-1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  PageUp: [0, 0, -1],
  PageDown: [0, 0, 1],
};

interface Props {
  figure: ElementFigure;
  physics: Physics;
  moves: number[];
  /** Of the figure's surface, for these moves. */
  points: Float32Array;
  /** K d, as lengths in the figure. */
  forces: number[];
  colouring: Colouring;
  active: number;
  onActive(node: number): void;
  onMoves(moves: number[]): void;
}

/** An arrow that leaves the handle at `from`, in screen pixels. */
function arrowPath([x, y]: number[], [dx, dy]: number[]): string {
  const length = Math.hypot(dx, dy);
  if (length < 3) return "";
  const [ux, uy] = [dx / length, dy / length];
  const [tipX, tipY] = [x + ux * (13 + length), y + uy * (13 + length)];
  const head = Math.min(8, length);
  const barb = (side: number): string =>
    `${tipX - head * (ux - 0.55 * side * uy)},${tipY - head * (uy + 0.55 * side * ux)}`;
  return `M${x + 13 * ux},${y + 13 * uy}L${tipX},${tipY}M${barb(1)}L${tipX},${tipY}L${barb(-1)}`;
}

/** The element with its windows, and a handle on each node. */
export function ElementStage({
  figure,
  physics,
  moves,
  points,
  forces,
  colouring,
  active,
  onActive,
  onMoves,
}: Props): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const grip = useRef<number[]>(undefined);
  const { stage, unavailable, mountCanvas } = useStage(FieldScene);
  const [width, height] = useSize(holder);
  const { components: m, dimension } = physics;
  const elastic = physics.kind === "elasticity";

  const camera = useMemo(() => {
    const { min, max } = boundsOf(figure.nodes.map(projected));
    const pixel = Math.max(
      (max[0] - min[0] + 2 * MARGIN) / (width - 30),
      (max[1] - min[1] + 2 * MARGIN) / (height - 50),
    );
    return new Camera([(min[0] + max[0]) / 2, (min[1] + max[1]) / 2 - 12 * pixel], pixel, width, height);
  }, [figure, width, height]);

  useEffect(() => {
    if (width === 0) return;
    const surface = { ...figure.surface, points };
    stage?.show(
      [{ kind: "surface", surface, ...colouring, contours: true, mesh: 0.55 }],
      camera.visible,
      width,
      height,
    );
  }, [stage, figure, points, colouring, camera, width, height]);

  const nodes = movedNodes(figure, physics, moves);
  const feet = nodes.map(projected);
  const handles = elastic ? feet : feet.map(([x, y], node) => [x, y + moves[node]]);
  const outline = (places: number[][]): string =>
    figure.edges.map((edge) => camera.path(edge.map((shapes) => projected(blend(shapes, places))))).join("");

  /** `step` is along x, y and z; a temperature follows y. */
  function shift(node: number, step: number[]): void {
    const own = elastic ? step : [step[1]];
    onMoves(
      moves.map((move, at) => (Math.floor(at / m) === node ? clamp(move + own[at % m], -FARTHEST, FARTHEST) : move)),
    );
  }

  function onPointerMove(event: PointerEvent, node: number): void {
    if (!grip.current) return;
    const { left, top } = holder.current!.getBoundingClientRect();
    const [x, y] = [clamp(event.clientX - left, 12, width - 12), clamp(event.clientY - top, 12, height - 12)];
    const to = camera.toModel([x - grip.current[0], y - grip.current[1]]);
    const [dx, dy] = [to[0] - handles[node][0], to[1] - handles[node][1]];
    const inDepth = event.shiftKey && elastic && dimension === 3;
    shift(node, inDepth ? [0, 0, (dx * DEPTH[0] + dy * DEPTH[1]) / (DEPTH[0] ** 2 + DEPTH[1] ** 2)] : [dx, dy, 0]);
  }

  function onKeyDown(event: KeyboardEvent, node: number): void {
    const own = moves.slice(node * m, (node + 1) * m);
    const home = (elastic ? [...own, 0, 0] : [0, own[0]]).map((move) => -move);
    const step =
      event.key === "Home" ? home : KEYS[event.key]?.map((sign) => (sign * figure.reach) / (event.shiftKey ? 1 : 5));
    if (!step) return;
    event.preventDefault();
    shift(node, step);
  }

  return (
    <div className="element-stage" ref={holder} role="application" aria-label="The element and its windows">
      {width > 0 && (
        <svg width={width} height={height} aria-hidden>
          <path className="at-rest" d={outline(figure.nodes)} />
          <path className="outline" d={outline(nodes)} />
        </svg>
      )}
      <div ref={mountCanvas} className="picture" />
      {width > 0 && (
        <svg width={width} height={height} aria-hidden>
          {handles.map((handle, node) => {
            if (!elastic) return <path key={node} className="stem" d={camera.path([feet[node], handle])} />;
            const [dx, dy] = projected(forces.slice(node * m, (node + 1) * m));
            const d = arrowPath(camera.toScreen(handle), [dx / camera.pixel, -dy / camera.pixel]);
            return <path key={node} className="force" d={d} />;
          })}
        </svg>
      )}
      {width > 0 &&
        handles.map((handle, node) => {
          const [left, top] = camera.toScreen(handle);
          return (
            <button
              key={node}
              type="button"
              className={node === active ? "node active" : "node"}
              style={{ left, top }}
              aria-label={`Node ${node + 1}`}
              aria-describedby="element-keys"
              onFocus={() => onActive(node)}
              onKeyDown={(event) => onKeyDown(event, node)}
              onPointerDown={(event) => {
                const box = event.currentTarget.getBoundingClientRect();
                event.currentTarget.setPointerCapture(event.pointerId);
                grip.current = [event.clientX - box.left - box.width / 2, event.clientY - box.top - box.height / 2];
                onActive(node);
              }}
              onPointerMove={(event) => onPointerMove(event, node)}
              onLostPointerCapture={() => (grip.current = undefined)}
            >
              {node + 1}
            </button>
          );
        })}
      {unavailable && <NoWebGl />}
      <ColourBar label={colouring.field.label} scale={colouring.scale} />
    </div>
  );
}
