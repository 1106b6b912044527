import {
  CircleDashed,
  Grid3x3,
  Grip,
  MousePointer2,
  PenTool,
  Slice,
  SquareDashed,
  Target,
  Trash2,
  Waves,
} from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { brief, briefPoint } from "../../base/text.ts";
import { between, type Bounds, boundsOf, distance } from "../../geometry/polygon.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { edgesOfStructure, type HmmDocument } from "../edits/structure.ts";
import { figure, roundStep, snap } from "../format.ts";
import { useCaseStore } from "../state/case-store.ts";
import { nearestWindow } from "../state/scheduler.ts";
import { useView } from "../state/view-store.ts";
import type { Camera } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { rectangleOf } from "../viewport/layers.ts";
import { Pane } from "../viewport/Pane.tsx";
import { TimeSlider } from "../viewport/TimeSlider.tsx";
import type { Pointer } from "../viewport/use-gestures.ts";
import { POLYGON_HELP } from "../viewport/use-polygon-sketch.tsx";
import { Viewport } from "../viewport/Viewport.tsx";
import { CutPlot } from "./CutPlot.tsx";
import { EdgeCard } from "./EdgeCard.tsx";
import { StructureOverlay } from "./StructureOverlay.tsx";
import { type Display, useStructurePicture } from "./use-structure-picture.ts";
import { deleteSelected, gridStep, NOTHING, type StructureTool, useStructureTools } from "./use-structure-tools.tsx";

const TOOLS: Choice<StructureTool>[] = [
  {
    value: "select",
    label: "Select: an edge, a corner, or a point to open its cell",
    icon: <MousePointer2 size={17} />,
  },
  { value: "outline", label: "Draw a new part", icon: <PenTool size={17} /> },
  { value: "hole", label: "Polygonal hole", icon: <SquareDashed size={17} /> },
  { value: "round", label: "Round hole", icon: <CircleDashed size={17} /> },
  { value: "cut", label: "Plot along a line", icon: <Slice size={17} /> },
];

const HELP: Record<StructureTool, string | undefined> = {
  select: undefined,
  outline: POLYGON_HELP,
  hole: POLYGON_HELP,
  round: "Drag from the centre outwards.",
  cut: "Drag a line across the part.",
};

function Graticule({ camera }: { camera: Camera }): ReactElement {
  const step = roundStep(50 * camera.pixel);
  const { min, max } = camera.visible;
  let lines = "";
  for (let x = Math.ceil(min[0] / step) * step; x < max[0]; x += step)
    lines += camera.path([
      [x, min[1]],
      [x, max[1]],
    ]);
  for (let y = Math.ceil(min[1] / step) * step; y < max[1]; y += step)
    lines += camera.path([
      [min[0], y],
      [max[0], y],
    ]);
  return <path className="graticule" d={lines} />;
}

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

/** The structure editor, over the two-scale solution. */
export function StructurePane({ document }: { document: HmmDocument }): ReactElement {
  const opening = useCaseStore((state) => state.opening);
  const picked = useView((view) => view.picked);
  const [toolName, setToolName] = useState<StructureTool>("select");
  const [selection, setSelection] = useState(NOTHING);
  const [display, setDisplay] = useState<Display>({
    field: undefined,
    mesh: true,
    contours: true,
    deformed: true,
    windows: false,
  });
  // A selection refers to corners and edges by number, so it ends with undo, redo or a new case.
  const epoch = useCaseStore((state) => `${state.opening} ${state.future.length}`);
  const [seenEpoch, setSeenEpoch] = useState(epoch);
  if (epoch !== seenEpoch) {
    setSeenEpoch(epoch);
    setSelection(NOTHING);
  }

  const { layers, mesh, solution, field, scale, magnification, stale, under, windowAt, times, second } =
    useStructurePicture(display);
  const edges = useMemo(() => edgesOfStructure(document, mesh), [document, mesh]);
  const pointUnder = (at: readonly number[]): number[] | undefined => under(at)?.point;
  const { tool, sketch } = useStructureTools(document, {
    name: toolName,
    setName: setToolName,
    edges,
    selection,
    setSelection,
    pointUnder,
  });

  const { dimension, macro } = document;
  const bounds =
    edges.length > 0 ? boundsOf(edges.flatMap(({ segments }) => segments.flat())) : rectangleOf([0, 0], [1, 1]);
  const shown = second
    ? boundsOf(
        [bounds.min, bounds.max].flatMap((corner) => [corner, corner.map((value, axis) => value + second.shift[axis])]),
      )
    : bounds;
  const chosen = edges.filter(({ name }) => selection.edges.includes(name));
  const marker = useMemo(
    () => picked && solution?.windows && windowAt?.(nearestWindow(solution, picked).index),
    [picked, solution, windowAt],
  );
  const holesFit = dimension === 2 && (macro.mesh.kind === "polygon" || macro.mesh.kind === "box");
  const tools = TOOLS.filter(({ value }) =>
    value === "outline" ? dimension === 2 : value === "hole" || value === "round" ? holesFit : true,
  );
  const toggle = (key: Exclude<keyof Display, "field">): { pressed: boolean; onClick(): void } => ({
    pressed: display[key],
    onClick: () => setDisplay({ ...display, [key]: !display[key] }),
  });

  function readout({ at, pixel }: Pointer): string | undefined {
    if (toolName !== "select") return briefPoint(at.map((value) => snap(value, gridStep(pixel))));
    const found = under(at);
    return (
      found &&
      `${field!.label} = ${figure(found.value)}\nat ${briefPoint(found.point.map((value) => snap(value, roundStep(pixel))))}`
    );
  }

  const caption =
    dimension === 3
      ? "A 3D structure is solved, but not drawn."
      : (HELP[toolName] ?? (magnification > 0 ? `Displacement drawn × ${brief(magnification)}` : undefined));
  const sized = macro.mesh.kind === "polygon" ? "" : brief(distance(bounds.min, bounds.max));
  const toolbar = (
    <>
      {dimension < 3 && (
        <Segmented className="tools" label="Structure tool" choices={tools} value={toolName} onChange={setToolName} />
      )}
      {selection.part && (
        <IconButton
          icon={Trash2}
          label={selection.part.vertex === undefined ? "Delete the hole" : "Delete the corner"}
          onClick={() => {
            deleteSelected(selection);
            setSelection(NOTHING);
          }}
        />
      )}
      <span className="view-options">
        {solution && field && (
          <Menu
            label="Field on the structure"
            choices={solution.fields.map(({ id, label }) => ({ value: id, label }))}
            value={field.id}
            onChange={(id) => setDisplay({ ...display, field: id })}
          />
        )}
        <IconButton icon={Grid3x3} label="Mesh" {...toggle("mesh")} />
        {field?.on !== "cells" && <IconButton icon={Target} label="Contours" {...toggle("contours")} />}
        <IconButton icon={Grip} label="Sampling windows" {...toggle("windows")} />
        {document.physics === "elasticity" && (
          <IconButton icon={Waves} label="Deformed shape" {...toggle("deformed")} />
        )}
      </span>
    </>
  );

  return (
    <Pane title="Structure" toolbar={toolbar}>
      <Viewport
        label="Structure editor"
        layers={toolName === "outline" ? [] : layers}
        bounds={shown}
        fitKey={`${opening} ${dimension} ${sized} ${second?.label}`}
        tool={tool}
        readout={readout}
        stale={stale}
        overlay={(camera, hover) => (
          <>
            {toolName === "outline" ? (
              <Graticule camera={camera} />
            ) : (
              <StructureOverlay
                camera={camera}
                hover={toolName === "select" ? hover : undefined}
                document={document}
                edges={edges}
                selection={selection}
                onSelect={setSelection}
                marker={marker}
                deformed={magnification > 0}
              />
            )}
            {second && <Companion camera={camera} bounds={bounds} {...second} />}
            {sketch(camera, hover)}
          </>
        )}
      >
        {caption && <p className="caption">{caption}</p>}
        {field && scale && toolName !== "outline" && <ColourBar label={field.label} scale={scale} />}
        {chosen.length > 0 && toolName === "select" && (
          <EdgeCard
            document={document}
            edges={edges}
            chosen={chosen}
            side={
              between(...chosen[0].segments[0], 0.5)[0] < between(bounds.min, bounds.max, 0.5)[0] ? "right" : "left"
            }
            onClose={() => setSelection(NOTHING)}
          />
        )}
      </Viewport>
      {dimension === 1 && <CutPlot />}
      {times && <TimeSlider clock="study" times={times} />}
    </Pane>
  );
}
