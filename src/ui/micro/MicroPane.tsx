import { Brush, Circle, ClipboardPaste, Ellipse, Film, Hand, ImagePlus, MousePointer2, Pentagon } from "lucide-react";
import { PencilRuler, Square, SquareDashed, SquarePlus, Waves, X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { brief, briefPoint } from "../../base/text.ts";
import { between } from "../../geometry/polygon.ts";
import { variesWithPosition } from "../../micro/medium/build.ts";
import { DRAWN_RATIO } from "../../micro/nested/spec.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { isMadeOfShapes } from "../edits/patterns.ts";
import { StreamlinesOf } from "../flow/entries.tsx";
import { figure } from "../format.ts";
import { deferred } from "../shell/deferred.tsx";
import { chooseFile } from "../shell/file-drop.ts";
import { useCase, useCaseStore } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { canDraw } from "../state/embedding.ts";
import { useRuns } from "../state/run-store.ts";
import { convertCell } from "../state/shelf.ts";
import { useHeldU, useStandpoint } from "../state/standpoint.ts";
import { setView } from "../state/view-store.ts";
import { cornersOf } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { gridValueAt } from "../viewport/layers.ts";
import { Pane } from "../viewport/Pane.tsx";
import { TimeSlider } from "../viewport/TimeSlider.tsx";
import type { Pointer } from "../viewport/use-gestures.ts";
import { POLYGON_HELP } from "../viewport/use-polygon-sketch.tsx";
import { Viewport } from "../viewport/Viewport.tsx";
import { BoxOverlay, StripCurve } from "./BoxOverlay.tsx";
import { LoadMenu } from "./CellFieldPane.tsx";
import { planePeriod } from "./pictures.ts";
import { onCommand } from "./selection-keys.ts";
import { paste, selectAll, shapesOf, useSelection } from "./selection.ts";
import { ShapeOverlay } from "./ShapeOverlay.tsx";
import { type CellTool, isDrawable, useCellTools } from "./use-cell-tools.tsx";
import { MEDIUM, useMicroPicture } from "./use-micro-picture.ts";

const SelectionBar = deferred(async () => (await import("./SelectionBar.tsx")).SelectionBar, { ahead: true });

/** In a larger box, the outlines of shapes would be clutter. */
const OUTLINED_PERIODS = 3;

const TOOLS: Choice<CellTool>[] = [
  { value: "select", label: "Select and move", icon: <MousePointer2 size={17} /> },
  { value: "pan", label: "Move the view", icon: <Hand size={17} /> },
  { value: "circle", label: "Circle", icon: <Circle size={17} /> },
  { value: "ellipse", label: "Ellipse", icon: <Ellipse size={17} /> },
  { value: "rectangle", label: "Rectangle", icon: <Square size={17} /> },
  { value: "polygon", label: "Polygon", icon: <Pentagon size={17} /> },
  { value: "brush", label: "Brush", icon: <Brush size={17} /> },
];

const HELP: Record<CellTool, string | undefined> = {
  select: undefined,
  pan: undefined,
  circle: "Drag from the centre outwards.",
  ellipse: "Drag from corner to corner.",
  rectangle: "Drag from corner to corner.",
  polygon: POLYGON_HELP,
  brush: "Paint with the phase that is marked in the table.",
};

/** The cell editor. When a point of a result is picked, it shows the fields in that point's box. */
export function MicroPane(): ReactElement {
  const document = useCase();
  const { micro, dimension, physics, study } = document;
  const opening = useCaseStore((state) => state.opening);
  const probe = useRuns((runs) => runs.probe);
  const outdated = useRuns((runs) => !runs.study.fresh);
  const [toolName, setToolName] = useState<CellTool>("select");
  const [brushRadius, setBrushRadius] = useState(0.04);
  const [fieldId, setFieldId] = useChoice<"field", string | undefined>("window", "field", undefined);
  const [deformed, setDeformed] = useChoice("window", "deformed", false);

  const { layers, core, material, local, field, response, times, time } = useMicroPicture(document, fieldId, deformed);
  const period = planePeriod(document);
  const focus = dimension === 1 ? [between(core.min, core.max, 0.5)[0], 0.5] : between(core.min, core.max, 0.5);
  const { chosen, adding, clipboard } = useSelection();
  const x = useStandpoint(document);
  const shapes = shapesOf(document, x);
  const { tool, sketch } = useCellTools(document, { name: toolName, setName: setToolName, brushRadius, focus, shapes });
  const selecting = shapes.length > 0 && toolName === "select";
  const editable = micro.kind === "generated" && isMadeOfShapes(micro, dimension) ? "shapes" : "pixels";
  const drawable = isDrawable(document);
  const graded = micro.kind === "formula" || micro.kind === "random";
  const outlined = !response?.displacement && core.max[0] - core.min[0] <= OUTLINED_PERIODS * period[0];
  const stiffness = "C" in micro && micro.C ? "Stiffness C₁₁" : "Young's modulus E";
  const modulus = physics === "conduction" ? "Conductivity a" : stiffness;

  function readout({ at }: Pointer): string | undefined {
    const [layer, label] =
      response && gridValueAt(response, at) !== undefined
        ? [response, field!.label]
        : [graded ? material : undefined, modulus];
    const value = layer && gridValueAt(layer, at);
    if (value === undefined) return undefined;
    if (Number.isNaN(value))
      return layer === response ? (isFlow({ physics }) ? "solid" : "void") : `${label} is not positive here`;
    return `${label} = ${figure(layer!.scale.logarithmic ? 10 ** value : value)}`;
  }

  const windowAt = (probe.shown?.result.values as { at?: number[] } | undefined)?.at;
  const u = useHeldU(document);
  const state = u === undefined ? "" : `u = ${brief(u)}`;
  const caption =
    (drawable ? HELP[toolName] : undefined) ??
    (windowAt &&
      `Window at ${briefPoint(windowAt.map((value) => Number(value.toPrecision(2))))}${state && `, where ${state}`}`) ??
    ("nested" in micro && micro.nested?.length
      ? `Each finer scale is drawn ${DRAWN_RATIO} times smaller`
      : undefined) ??
    (variesWithPosition(document) ? `The cell at x = ${briefPoint(x)}${state && `, ${state}`}` : undefined) ??
    (state ? `The cell at ${state}` : undefined) ??
    (dimension === 1 && drawable && !local ? "The 1D cell is the dashed line" : undefined);

  const toolbar = (
    <>
      {drawable && (
        <Segmented className="tools" label="Cell tool" choices={TOOLS} value={toolName} onChange={setToolName} />
      )}
      {drawable && toolName === "brush" && (
        <input
          type="range"
          className="brush-size"
          aria-label="Brush size"
          title="Brush size"
          min={0.01}
          max={0.15}
          step={0.005}
          value={brushRadius}
          onChange={(event) => setBrushRadius(Number(event.target.value))}
        />
      )}
      {micro.kind === "shapes" && (
        <>
          <IconButton
            icon={SquarePlus}
            label="Add to the selection"
            keys="Shift"
            pressed={adding}
            onClick={() => useSelection.setState({ adding: !adding })}
          />
          <IconButton icon={SquareDashed} label="Select all" keys="Ctrl+A" disabled={!selecting} onClick={selectAll} />
          <IconButton
            icon={ClipboardPaste}
            label="Paste"
            keys="Ctrl+V"
            disabled={clipboard.length === 0}
            onClick={paste}
          />
        </>
      )}
      {micro.kind === "generated" && (
        <IconButton icon={PencilRuler} label={`Draw on it, as ${editable}`} onClick={() => convertCell(editable, x)} />
      )}
      <IconButton icon={ImagePlus} label="Use an image or a mesh" onClick={chooseFile} />
    </>
  );

  return (
    <Pane title="Microstructure" toolbar={canDraw && toolbar}>
      <Viewport
        label="Microstructure editor"
        pane="micro"
        layers={layers}
        bounds={local ? { min: core.min, max: [core.max[0], core.max[1] + 0.08 * (core.max[1] - core.min[1])] } : core}
        fitKey={`${opening} ${[...core.min, ...core.max].map((value) => (value / period[0]).toFixed(1))} ${period}`}
        tool={canDraw ? { ...tool, command: onCommand } : undefined}
        readout={readout}
        stale={local !== undefined && (outdated || !probe.fresh)}
        overlay={(camera, hover) => (
          <>
            {(local || micro.kind !== "random") && (
              <path className={local ? "frame window" : "frame"} d={camera.path(cornersOf(core), true)} />
            )}
            {dimension === 1 && drawable && !local && (
              <path
                className="section"
                d={camera.path([
                  [core.min[0], 0.5],
                  [core.max[0], 0.5],
                ])}
              />
            )}
            {outlined && <ShapeOverlay camera={camera} shapes={shapes} period={period} focus={focus} />}
            {dimension === 1 && (response ?? (graded && material)) && (
              <StripCurve camera={camera} picture={(response ?? material)!} within={core} />
            )}
            {field && <StreamlinesOf camera={camera} lines={local?.streamlines} />}
            {local && <BoxOverlay camera={camera} fields={local} domain={core} time={time} />}
            {sketch(camera, hover)}
          </>
        )}
      >
        {selecting && chosen.length > 0 ? <SelectionBar /> : caption && <p className="caption">{caption}</p>}
        {local && (
          <span className="view-options">
            {study === "resonance" && dimension > 1 && <LoadMenu />}
            <Menu
              label="Field in the window"
              choices={[...local.fields, { id: MEDIUM, label: "The medium" }].map(({ id, label }) => ({
                value: id,
                label,
              }))}
              value={field?.id ?? MEDIUM}
              onChange={setFieldId}
            />
            {local.displacement && dimension === 2 && (
              <IconButton
                icon={Waves}
                label="Deformed window"
                pressed={deformed}
                onClick={() => setDeformed(!deformed)}
              />
            )}
            {probe.shown?.result.times && !times && (
              <IconButton icon={Film} label="Show it in time" onClick={() => setFieldId("motion")} />
            )}
            <IconButton
              icon={X}
              label="Close the window"
              onClick={() => setView({ picked: undefined, estimate: undefined })}
            />
          </span>
        )}
        {response && <ColourBar label={field!.label} scale={response.scale} />}
        {!response && material && graded && <ColourBar label={modulus} scale={material.scale} />}
      </Viewport>
      {times && <TimeSlider clock="probe" times={times} autoplay />}
    </Pane>
  );
}
