import { Brush, Circle, Ellipse, ImagePlus, MousePointer2, Pentagon, Square, Waves, X } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { briefPoint } from "../../base/text.ts";
import { between } from "../../geometry/polygon.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { figure } from "../format.ts";
import { chooseFile } from "../shell/file-drop.ts";
import { useCase, useCaseStore } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";
import { cornersOf } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { gridValueAt, rectangleOf } from "../viewport/layers.ts";
import { Pane } from "../viewport/Pane.tsx";
import type { Pointer } from "../viewport/use-gestures.ts";
import { POLYGON_HELP } from "../viewport/use-polygon-sketch.tsx";
import { Viewport } from "../viewport/Viewport.tsx";
import { fieldPicture, materialPicture, offsetOf, planePeriod } from "./pictures.ts";
import { ShapeOverlay } from "./ShapeOverlay.tsx";
import { type CellTool, shapesOf, useCellTools } from "./use-cell-tools.tsx";

const TOOLS: Choice<CellTool>[] = [
  { value: "select", label: "Select and move", icon: <MousePointer2 size={17} /> },
  { value: "circle", label: "Circle", icon: <Circle size={17} /> },
  { value: "ellipse", label: "Ellipse", icon: <Ellipse size={17} /> },
  { value: "rectangle", label: "Rectangle", icon: <Square size={17} /> },
  { value: "polygon", label: "Polygon", icon: <Pentagon size={17} /> },
  { value: "brush", label: "Brush", icon: <Brush size={17} /> },
];

const HELP: Record<CellTool, string | undefined> = {
  select: undefined,
  circle: "Drag from the centre outwards.",
  ellipse: "Drag from corner to corner.",
  rectangle: "Drag from corner to corner.",
  polygon: POLYGON_HELP,
  brush: "Paint with the phase that is marked in the table.",
};

/** The cell editor. When a point of a result is picked, it shows the field in that point's box. */
export function MicroPane(): ReactElement {
  const document = useCase();
  const { micro, phases, dimension, physics, plane, resolution } = document;
  const opening = useCaseStore((state) => state.opening);
  const probe = useRuns((runs) => runs.probe);
  const outdated = useRuns((runs) => !runs.study.fresh);
  const picked = useView((view) => view.picked);
  const [toolName, setToolName] = useState<CellTool>("select");
  const [brushRadius, setBrushRadius] = useState(0.04);
  const [fieldId, setFieldId] = useState("intensity");
  const [deformed, setDeformed] = useState(false);

  const local = probe.shown?.result.micro;
  const field = local && (local.fields.find(({ id }) => id === fieldId) ?? local.fields[0]);
  const [periodX, periodY] = planePeriod(document);
  const slow = document.study === "hmm" ? picked : document.at;
  const { layers, core, material, response } = useMemo(() => {
    const offset = local && offsetOf(local, [periodX, periodY]);
    const shown = local && fieldPicture(local, field!, offset!, deformed);
    const box = shown?.domain ?? rectangleOf([0, 0], [periodX, periodY]);
    const spec = { micro, phases, dimension, physics, plane, resolution };
    const picture = materialPicture(spec, box, { at: slow, offset });
    const faint = picture && shown ? { ...picture, core: rectangleOf(box.min, [0, 0]) } : picture;
    return {
      layers: [faint, shown].filter((layer) => layer !== undefined),
      core: box,
      material: picture,
      response: shown,
    };
  }, [micro, phases, dimension, physics, plane, resolution, local, field, deformed, slow, periodX, periodY]);

  const focus = between(core.min, core.max, 0.5);
  const { tool, sketch } = useCellTools(document, { name: toolName, setName: setToolName, brushRadius, focus });
  const drawable = micro.kind !== "formula" && dimension < 3;
  const symbol = physics === "conduction" ? "a" : "E";

  function readout({ at }: Pointer): string | undefined {
    const inWindow = response && gridValueAt(response, at);
    if (inWindow !== undefined) return Number.isNaN(inWindow) ? "void" : `${field!.label} = ${figure(inWindow)}`;
    const value = material && gridValueAt(material, at);
    if (value === undefined || micro.kind !== "formula") return undefined;
    return Number.isNaN(value) ? `${symbol} is not positive here` : `${symbol} = ${figure(value)}`;
  }

  const caption =
    (drawable ? HELP[toolName] : undefined) ??
    (local && picked && `Window at ${briefPoint(picked.map((value) => Number(value.toPrecision(2))))}`) ??
    (dimension === 3
      ? "A section through the 3D cell"
      : dimension === 1 && drawable
        ? "The 1D cell is the dashed line"
        : undefined);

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
      <IconButton icon={ImagePlus} label="Use a PNG image" onClick={chooseFile} />
    </>
  );

  return (
    <Pane title="Microstructure" toolbar={toolbar}>
      <Viewport
        label="Microstructure editor"
        layers={layers}
        bounds={core}
        fitKey={`${opening} ${core.min.map((value) => value.toFixed(1))} ${core.max.map((value) => value.toPrecision(1))} ${periodX} ${periodY}`}
        tool={tool}
        readout={readout}
        stale={local !== undefined && (outdated || !probe.fresh)}
        overlay={(camera, hover) => (
          <>
            <path className={local ? "frame window" : "frame"} d={camera.path(cornersOf(core), true)} />
            {dimension === 1 && drawable && (
              <path
                className="section"
                d={camera.path([
                  [core.min[0], 0.5],
                  [core.max[0], 0.5],
                ])}
              />
            )}
            {!response?.displacement && (
              <ShapeOverlay camera={camera} shapes={shapesOf(document)} period={[periodX, periodY]} focus={focus} />
            )}
            {sketch(camera, hover)}
          </>
        )}
      >
        {caption && <p className="caption">{caption}</p>}
        {local && (
          <span className="view-options">
            <Menu
              label="Field in the window"
              choices={local.fields.map(({ id, label }) => ({ value: id, label }))}
              value={field!.id}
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
            <IconButton icon={X} label="Close the window" onClick={() => setView({ picked: undefined })} />
          </span>
        )}

        {response && <ColourBar label={field!.label} scale={response.scale} />}
        {!response && material && micro.kind === "formula" && (
          <ColourBar label={physics === "conduction" ? "Conductivity a" : "Young's modulus E"} scale={material.scale} />
        )}
      </Viewport>
    </Pane>
  );
}
