import { type ReactElement, useMemo, useRef } from "react";
import { brief, briefPoint } from "../../base/text.ts";
import { partBounds } from "../../geometry/drawing/figures.ts";
import { nodeAt, outlineOf } from "../../geometry/mesh.ts";
import { type Bounds, boundsOf, type Point } from "../../geometry/polygon.ts";
import { canBeDrawnOn } from "../edits/drawing.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { StreamlinesOf } from "../flow/entries.tsx";
import { figure, roundStep, snap } from "../format.ts";
import { deferred } from "../shell/deferred.tsx";
import { SelectionCard } from "../shell/later.tsx";
import { useCaseStore } from "../state/case-store.ts";
import { canDraw } from "../state/embedding.ts";
import { nearestWindow } from "../state/probing.ts";
import { useView } from "../state/view-store.ts";
import type { Camera } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { type Layer, rectangleOf } from "../viewport/layers.ts";
import type { Pointer } from "../viewport/use-gestures.ts";
import { Viewport } from "../viewport/Viewport.tsx";
import { isDrawing, PICTURE, type StructureTool, useEditor } from "./editor-store.ts";
import { openWindowAt } from "./open-window.ts";
import { holdsAny } from "./holds-any.ts";
import type { Parts } from "./picking.ts";
import { qualityOfShown } from "./QualityReadout.tsx";
import { describeAim, Graticule, SketchOverlay } from "./SketchOverlay.tsx";
import { StructureOverlay } from "./StructureOverlay.tsx";
import type { StructurePicture } from "./use-structure-picture.ts";
import { useStructureTool } from "./use-structure-tool.ts";

const DrawingBar = deferred(async () => (await import("./DrawingBar.tsx")).DrawingBar, { ahead: true });

const FluxArrows = deferred(async () => (await import("../dg/FluxArrows.tsx")).FluxArrows, { standIn: () => null });

const NO_LAYERS: Layer[] = [];

export const HELP: Record<StructureTool, string> = {
  select: "",
  lines: "Click the corners, then the first again. Or type them, or use the arrow keys and Enter.",
  arc: "Click a point on the arc, then its end. Lines and arcs continue the same path.",
  rectangle: "Drag from corner to corner, or click or type the two.",
  circle: "Drag from the centre outwards, or type the centre and then the radius.",
  refine: "Click an edge or a point, or drag a circle, for smaller elements there.",
  split: "Click an element to cut it in four.",
  notch: "Drag from the edge of the part to the tip of the notch.",
  cut: "Drag a line across the part.",
};

function Companion({
  camera,
  bounds,
  shift,
  label,
}: {
  camera: Camera;
  bounds: Bounds;
  shift: number[];
  label: string;
}): ReactElement {
  const [x, y] = camera.toScreen([(bounds.min[0] + bounds.max[0]) / 2 + shift[0], bounds.min[1] + shift[1]]);
  return (
    <text className="tag companion" x={x} y={y + 11}>
      {label}
    </text>
  );
}

function boundsOfParts({ figures, edges }: Parts): Bounds {
  if (figures.length > 0) return partBounds(figures);
  const ends = edges.flatMap(({ segments }) => segments.flat());
  return ends.length > 0 ? boundsOf(ends) : rectangleOf([0, 0], [1, 1]);
}

interface Props {
  document: HmmDocument;
  parts: Parts;
  picture: StructurePicture;
  allowed: readonly StructureTool[];
  onResize?(size: number[]): void;
}

/** The editor of a bar, a plane part or the sketch of a 3D one, over the solution. */
export function FlatPart({ document, parts, picture, allowed, onResize }: Props): ReactElement {
  const { layers, mesh, solution, field, scale, magnification, stale, under, windowAt, second, own } = picture;
  const opening = useCaseStore((state) => state.opening);
  const picked = useView((view) => view.picked);
  const { tool: name, role, sketch, cursor, snapToGrid, showWorst, fits, selection } = useEditor();
  const input = useRef<HTMLInputElement>(null);
  const bounds = useMemo(() => boundsOfParts(parts), [parts]);
  const { dimension } = document;

  function openWindow(at: Point): boolean {
    if (own) return own.open(at);
    const point = under(at)?.point;
    if (point) openWindowAt(mesh!, point);
    return point !== undefined;
  }
  const { tool, aim } = useStructureTool(document, {
    parts,
    bounds,
    allowed,
    openWindow,
    startTyping: () => input.current?.focus(),
  });

  const afresh = isDrawing(name) && (role === "new" || !canBeDrawnOn(document));
  const beside = second
    ? [bounds.min, bounds.max].map((corner) => corner.map((value, axis) => value + second.shift[axis]))
    : [];
  const shown = boundsOf([bounds.min, bounds.max, ...beside, ...sketch.points]);
  const marker = useMemo(
    () => picked && solution?.windows && windowAt?.(nearestWindow(solution, picked).index),
    [picked, solution, windowAt],
  );
  const worst =
    showWorst && mesh?.dimension === 2
      ? outlineOf(mesh, qualityOfShown(mesh).worst.cell).map((node) => nodeAt(mesh, node))
      : undefined;

  function readout(pointer: Pointer): string | undefined {
    const aimed = aim(pointer);
    if (aimed) return describeAim(aimed, name === "rectangle" ? undefined : sketch.points.at(-1));
    if (own) return own.readout(pointer.at);
    const found = under(pointer.at);
    const step = roundStep(pointer.pixel);
    return (
      found &&
      `${field!.label} = ${figure(found.value)}\nat ${briefPoint(found.point.map((value) => snap(value, step)))}`
    );
  }

  const sized = parts.figures.length > 0 ? "" : [...bounds.min, ...bounds.max].map((end) => brief(end)).join();
  const caption = own
    ? own.caption
    : magnification > 0
      ? `Displacement drawn × ${brief(magnification)}`
      : dimension === 3
        ? "Seen from above. Each shape has its own levels."
        : undefined;
  return (
    <Viewport
      label={PICTURE}
      pane="part"
      layers={afresh ? NO_LAYERS : layers}
      bounds={shown}
      fitKey={`${opening} ${fits} ${dimension} ${sized} ${second?.label} ${second?.shift[0] === 0}`}
      onResize={onResize}
      tool={canDraw ? tool : { click: ({ at }) => openWindow(at) }}
      readout={readout}
      stale={stale}
      overlay={(camera, hover) => (
        <>
          {name !== "select" && name !== "split" && snapToGrid && <Graticule camera={camera} />}
          {!afresh && document.macro.solver === "dg" && <FluxArrows camera={camera} solution={solution} />}
          {!afresh && own?.overlay(camera)}
          {!afresh && <StreamlinesOf camera={camera} lines={solution?.streamlines} />}
          {!afresh && (
            <StructureOverlay
              camera={camera}
              hover={name === "select" ? hover : undefined}
              document={document}
              parts={parts}
              marker={marker}
              worst={worst}
              deformed={magnification > 0}
            />
          )}
          {second && <Companion camera={camera} bounds={bounds} {...second} />}
          <SketchOverlay camera={camera} aim={aim(hover)} />
        </>
      )}
    >
      {name === "select" && !cursor && caption && <p className="caption">{caption}</p>}
      <span aria-live="polite">
        {name === "select" && cursor && <p className="caption">Cursor at {briefPoint(cursor)}. Enter picks.</p>}
      </span>
      {field && scale && dimension < 3 && name === "select" && <ColourBar label={field.label} scale={scale} />}
      {name === "select" && own?.legend}
      {name === "select" ? (
        holdsAny(selection) && <SelectionCard document={document} parts={parts} />
      ) : (
        <DrawingBar
          help={cursor ? describeAim({ point: cursor }, sketch.points.at(-1)).replace("\n", ", ") : HELP[name]}
          onlyNew={!canBeDrawnOn(document)}
          bounds={shown}
          input={input}
        />
      )}
    </Viewport>
  );
}
