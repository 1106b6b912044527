import type { ReactElement } from "react";
import { figureBounds, sideName, spansOf } from "../../geometry/drawing/figures.ts";
import { circleSpan } from "../../geometry/drawing/spans.ts";
import type { Point } from "../../geometry/polygon.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { conditionOn, type Edge, type HmmDocument } from "../edits/structure.ts";
import { useFailure } from "../state/run-store.ts";
import type { Camera } from "../viewport/camera.ts";
import type { Pointer } from "../viewport/use-gestures.ts";
import { select, useEditor } from "./editor-store.ts";
import { edgeAt, handlesOf, type Parts, selectionOf } from "./picking.ts";
import { Dimensions, pathOf } from "./SketchOverlay.tsx";
import { Symbols } from "./Symbols.tsx";

interface Props {
  camera: Camera;
  hover: Pointer | undefined;
  document: HmmDocument;
  parts: Parts;
  /** Where the open window is drawn. */
  marker: Point | undefined;
  /** The corners of the cell with the smallest angle, if that is to be shown. */
  worst: Point[] | undefined;
  /** The picture under it is deformed, so the outline is only a reference. */
  deformed: boolean;
}

function Marker({ camera, at, className }: { camera: Camera; at: Point; className: string }): ReactElement {
  return (
    <g className={className} transform={`translate(${camera.toScreen(at)})`}>
      {className === "picked" ? (
        <rect x={-7} y={-7} width={14} height={14} />
      ) : (
        <circle r={className === "fault" ? 13 : 3} />
      )}
    </g>
  );
}

/** Every shape whole, under the boundary; the names of regions; and where the mesh is refined. */
function Shapes({ camera, parts, filled }: { camera: Camera; parts: Parts; filled: boolean }): ReactElement {
  const { selection } = useEditor();
  const { figures, refinements } = parts;
  const fine = new Set(refinements.flatMap(({ on, in: within }) => on ?? within ?? []));
  return (
    <g className={filled ? "figures-drawn filled" : "figures-drawn"}>
      {figures.map((figure, shape) => {
        const spans = spansOf(figure);
        const whole = selection.shape === shape && selection.edge === undefined && selection.vertex === undefined;
        const { min, max } = figureBounds([figure]);
        const [x, y] = camera.toScreen([(min[0] + max[0]) / 2, max[1]]);
        const refined = spans.filter((_, edge) => fine.has(figure.name) || fine.has(sideName(figure, edge)));
        return (
          <g key={shape}>
            <path className={`figure ${figure.role}${whole ? " selected" : ""}`} d={pathOf(camera, spans, true)} />
            <path className="refined-edge" d={refined.map((span) => pathOf(camera, [span])).join("")} />
            {figure.role === "region" && (
              <text className="tag region-name" x={x} y={y - 9}>
                {figure.name}
              </text>
            )}
          </g>
        );
      })}
      {refinements.map(
        ({ at, radius = 0 }, index) =>
          at && (
            <path
              key={index}
              className={selection.refinement === index ? "refinement selected" : "refinement"}
              d={`${pathOf(camera, [circleSpan(at, radius)])}M${camera.toScreen(at)}m-4,0h8m-4,-4v8`}
            />
          ),
      )}
    </g>
  );
}

/** The outline with its handles, supports and loads, and the marks on the part. */
export function StructureOverlay({ camera, hover, document, parts, marker, worst, deformed }: Props): ReactElement {
  const failure = useFailure();
  const { selection, tool } = useEditor();
  const lit = (hover && edgeAt(parts, hover)?.edges) ?? [];
  const { cut, probes, dimension } = document;
  // A missing support is a fault of the whole part, so its centre is not marked.
  const fault = failure?.place.path?.at(-1) === "boundary" ? undefined : failure?.place.point;
  const byName = new Map(parts.edges.map((edge) => [edge.name, edge]));
  const figure = parts.figures[selection.shape ?? -1];
  const spans = figure ? spansOf(figure) : [];
  const measured =
    selection.vertex === undefined
      ? spans.filter((_, edge) => edge === (selection.edge ?? edge))
      : [selection.vertex - 1, selection.vertex].flatMap((edge) => spans.at(edge) ?? []);

  function drawn(edge: Edge): ReactElement | null {
    const picked = selectionOf(parts, edge);
    const group = picked.edges.map((name) => byName.get(name)!).filter(({ segments }) => segments.length > 0);
    const leads = group[0] === edge;
    if (edge.segments.length === 0) return null;
    return (
      <g key={edge.name}>
        <Symbols
          camera={camera}
          edge={edge}
          condition={conditionOn(document, edge)}
          elastic={document.physics === "elasticity"}
          unknown={isFlow(document) ? "p" : "u"}
          labelled={leads}
        />
        <path
          className={
            selection.edges.includes(edge.name) ? "edge selected" : lit.includes(edge.name) ? "edge hovered" : "edge"
          }
          d={edge.segments.map((segment) => camera.path(segment)).join("")}
          role={leads ? "button" : undefined}
          tabIndex={leads && tool === "select" ? 0 : undefined}
          aria-label={leads ? `Edge ${edge.name}` : undefined}
          onKeyDown={(event) => {
            if (event.key !== "Enter") return;
            event.stopPropagation();
            select(event.shiftKey ? { edges: [...new Set([...selection.edges, ...picked.edges])] } : picked);
          }}
        />
      </g>
    );
  }

  return (
    <g className={deformed ? "undeformed" : undefined}>
      <Shapes camera={camera} parts={parts} filled={dimension === 3} />
      {parts.edges.map(drawn)}
      {selection.edges.length === 0 && selection.edge !== undefined && (
        <path className="edge selected" d={pathOf(camera, measured)} />
      )}
      <Dimensions camera={camera} spans={measured} />
      {handlesOf(parts, selection).map(({ kind, shape, index, point }) => {
        const [x, y] = camera.toScreen(point);
        const chosen = kind !== "corner" || (selection.shape === shape && selection.vertex === index);
        return (
          <circle
            key={`${kind} ${shape} ${index}`}
            className={chosen ? "handle turn" : "handle"}
            cx={x}
            cy={y}
            r={chosen ? 6 : 3.5}
          />
        );
      })}
      {cut && <path className="section" d={camera.path([cut.from, cut.to])} />}
      {probes.map((probe, index) => (
        <Marker key={index} camera={camera} at={probe} className="probe" />
      ))}
      {marker && <Marker camera={camera} at={marker} className="picked" />}
      {fault && <Marker camera={camera} at={fault} className="fault" />}
      {worst && <path className="worst-cell" d={camera.path(worst, true)} />}
      {worst && <Marker camera={camera} at={worst[0]} className="fault" />}
    </g>
  );
}
