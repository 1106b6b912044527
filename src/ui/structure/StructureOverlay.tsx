import type { ReactElement } from "react";
import type { Point } from "../../geometry/polygon.ts";
import { conditionOn, type Edge, type HmmDocument, ringsOf } from "../edits/structure.ts";
import { useFailure } from "../state/run-store.ts";
import type { Camera } from "../viewport/camera.ts";
import type { Pointer } from "../viewport/use-gestures.ts";
import { Symbols } from "./Symbols.tsx";
import { CURVED, edgeAt, groupOf, type Selection } from "./use-structure-tools.tsx";

interface Props {
  camera: Camera;
  hover: Pointer | undefined;
  document: HmmDocument;
  edges: readonly Edge[];
  selection: Selection;
  onSelect(selection: Selection): void;
  /** Where the open window is drawn. */
  marker: Point | undefined;
  /** The picture under it is deformed, so the outline is only a reference. */
  deformed: boolean;
}

function Marker({ camera, at, className }: { camera: Camera; at: Point; className: string }): ReactElement {
  const [x, y] = camera.toScreen(at);
  return (
    <g className={className} transform={`translate(${x} ${y})`}>
      {className === "picked" ? (
        <rect x={-7} y={-7} width={14} height={14} />
      ) : (
        <circle r={className === "fault" ? 13 : 3} />
      )}
    </g>
  );
}

/** The outline with its handles, supports and loads, and the marks on the part. */
export function StructureOverlay({
  camera,
  hover,
  document,
  edges,
  selection,
  onSelect,
  marker,
  deformed,
}: Props): ReactElement {
  const failure = useFailure();
  const hovered = hover && edgeAt(edges, hover);
  const lit = hovered ? groupOf(hovered, edges) : [];
  const { part } = selection;
  const { cut, probes } = document;
  // A missing support is a fault of the whole part, so its centre is not marked.
  const fault = failure?.place.path?.at(-1) === "boundary" ? undefined : failure?.place.point;
  return (
    <g className={deformed ? "undeformed" : undefined}>
      {edges.map((edge) => {
        const group = groupOf(edge, edges);
        const leads = group[0] === edge.name;
        const chosen =
          selection.edges.includes(edge.name) || (part && part.vertex === undefined && part.ring === edge.start?.ring);
        return (
          <g key={edge.name}>
            <Symbols
              camera={camera}
              edge={edge}
              condition={conditionOn(document, edge)}
              elastic={document.physics === "elasticity"}
              labelled={leads}
            />
            <path
              className={chosen ? "edge selected" : lit.includes(edge.name) ? "edge hovered" : "edge"}
              d={edge.segments.map((segment) => camera.path(segment)).join("")}
              role={leads ? "button" : undefined}
              tabIndex={leads ? 0 : undefined}
              aria-label={leads ? `Edge ${edge.name}` : undefined}
              onKeyDown={({ key }) => key === "Enter" && onSelect({ edges: group })}
            />
          </g>
        );
      })}
      {ringsOf(document).map((corners, ring) =>
        (ring > 0 && corners.length > CURVED ? [] : corners).map((corner, vertex) => {
          const [x, y] = camera.toScreen(corner);
          const chosen = part?.ring === ring && part.vertex === vertex;
          return (
            <circle
              key={`${ring} ${vertex}`}
              className={chosen ? "handle turn" : "handle"}
              cx={x}
              cy={y}
              r={chosen ? 6 : 3.5}
            />
          );
        }),
      )}
      {cut && <path className="section" d={camera.path([cut.from, cut.to])} />}
      {probes.map((probe, index) => (
        <Marker key={index} camera={camera} at={probe} className="probe" />
      ))}
      {marker && <Marker camera={camera} at={marker} className="picked" />}
      {fault && <Marker camera={camera} at={fault} className="fault" />}
    </g>
  );
}
