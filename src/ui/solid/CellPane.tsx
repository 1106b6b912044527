import { Grid2x2, Waves, X } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { range } from "../../base/arrays.ts";
import { brief, briefPoint } from "../../base/text.ts";
import { countOf, meshBounds } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import { linearFieldOf } from "../../fem/kinematics.ts";
import { physicsOf } from "../../materials/laws.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import { periodOf } from "../../micro/medium/build.ts";
import type { PointValues } from "../../studies/hmm/solid/replay.ts";
import type { Field, StructureFields } from "../../studies/result.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { useShownFrame } from "../player/clock.ts";
import { Player } from "../player/entries.tsx";
import { deferred } from "../shell/deferred.tsx";
import { useCaseStore } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { type Shown, useRuns } from "../state/run-store.ts";
import { setView } from "../state/view-store.ts";
import "../styles/solid.css";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { drawnMesh } from "../viewport/fine-surface.ts";
import { atFrame, hitSurface, rectangleOf, scaleOf, type SurfaceLayer } from "../viewport/layers.ts";
import { Pane } from "../viewport/Pane.tsx";
import { Viewport } from "../viewport/Viewport.tsx";
import { shapeAt } from "./shape.ts";
import { curveOf } from "./shown.ts";

const PartScene = deferred(async () => (await import("../space/PartScene.tsx")).PartScene, {
  standIn: (message) => <div className="viewport">{message}</div>,
});

/** The greatest displacement is drawn as about this share of the cell's side. */
const DEFORMATION = 0.07;
const NO_MARKS: never[] = [];

interface PictureProps {
  shown: Shown;
  cell: StructureFields;
  field: Field;
  frame: number;
  shape: ReturnType<typeof shapeAt>;
  tiled: boolean;
  pane: "cell" | "window";
  stale: boolean;
  children: ReactNode;
}

/** The vectors from the cell to its neighbours, once it is deformed. None while the strain has not arrived. */
function latticeOf({ document, result }: Shown, frame: number, magnification: number): Point[] | undefined {
  const { strain, order } = curveOf(result) ?? (result.values as Partial<PointValues>);
  if (!strain) return undefined;
  const kinematics = solidKinematics(physicsOf(document), order!.length === 4);
  const H = linearFieldOf(kinematics, strain[Math.min(frame, strain.length) - 1] ?? order!.map(() => 0));
  return periodOf(document).map((side, j) => range(2).map((i) => side * (Number(i === j) + magnification * H[i][j])));
}

function FlatCell({ shown, cell, field, frame, shape, tiled, pane, stale, children }: PictureProps): ReactElement {
  const opening = useCaseStore((state) => state.opening);
  const { mesh } = cell;
  const scale = useMemo(() => scaleOf(field), [field]);
  const layers = useMemo((): SurfaceLayer[] => {
    const drawn = drawnMesh(mesh);
    const now = drawn.sampled(atFrame(field, frame));
    const lattice = tiled ? latticeOf(shown, frame, shape?.magnification ?? 0) : undefined;
    const lines = Math.min(0.16, 4 / Math.sqrt(countOf(mesh.cells)));
    return range(lattice ? 4 : 1).map((copy) => {
      const shift = range(2).map((axis) =>
        lattice ? (copy & 1) * lattice[0][axis] + (copy >> 1) * lattice[1][axis] : 0,
      );
      const surface = drawn.surface(shape?.displacement, shape?.magnification, shift);
      return { kind: "surface", surface, field: now, scale, contours: false, mesh: copy === 0 ? lines : 0 };
    });
  }, [shown, mesh, field, frame, shape, tiled, scale]);
  const period = periodOf(shown.document);
  const sides = period.map((side) => side * (tiled ? 2 : 1));
  const margin = 0.4 * DEFORMATION * Math.max(...period);

  function valueAt(at: Point): string | undefined {
    const { values, on } = layers[0].field!;
    const hit = layers.map(({ surface }) => hitSurface(surface, at)).find(Boolean);
    if (!hit) return undefined;
    const blend = hit.nodes.reduce((total, node, k) => total + hit.weights[k] * values[node], 0);
    return `${field.label} = ${figure(on === "cells" ? values[hit.cell] : blend)}`;
  }

  return (
    <Viewport
      label="Field in the loaded cell"
      pane={pane}
      layers={layers}
      bounds={rectangleOf(
        [-margin, -margin],
        sides.map((side) => side + 2 * margin),
      )}
      fitKey={`${opening} ${sides}`}
      readout={({ at }) => valueAt(at)}
      stale={stale}
    >
      {children}
      <ColourBar label={field.label} scale={scale} />
    </Viewport>
  );
}

/** One cell at the load step that the slider shows: the test machine's, or that of the picked point. */
export function CellPane({ picked }: { picked?: boolean }): ReactElement {
  const lane = useRuns((runs) => (picked ? runs.probe : runs.study));
  const outdated = useRuns(({ study }) => !study.fresh || (picked === true && study.shown?.quality !== "final"));
  const dimension = useCaseStore((state) => state.document!.dimension);
  const pane = picked ? "window" : "cell";
  const [fieldId, setFieldId] = useChoice<"field", string | undefined>(pane, "field", undefined);
  const [deformed, setDeformed] = useChoice(pane, "deformed", true);
  const [tiled, setTiled] = useChoice(pane, "repeated", false);
  const frame = useShownFrame();
  const { shown } = lane;
  const cell = shown?.result.structure?.mesh.dimension === dimension ? shown.result.structure : undefined;
  const field = cell && (cell.fields.find(({ id }) => id === fieldId) ?? cell.fields[0]);
  const shape = useMemo(() => {
    const { min, max } = cell ? meshBounds(cell.mesh) : { min: [0], max: [1] };
    return deformed ? shapeAt(cell, frame, DEFORMATION * (max[0] - min[0])) : undefined;
  }, [cell, frame, deformed]);
  const stale = outdated || !lane.fresh;
  const at = (shown?.result.values as Partial<PointValues> | undefined)?.at?.map((x) => Number(x.toPrecision(2)));
  const words = [
    at && `The cell at ${briefPoint(at)}`,
    shape &&
      dimension === 2 &&
      (shape.magnification > 1 ? `Displacement drawn × ${brief(shape.magnification)}` : "True shape"),
  ].filter(Boolean);
  const caption = words.length > 0 && <p className="caption">{words.join(". ")}</p>;

  const toolbar = (
    <span className="view-options">
      {field && (
        <Menu
          label="Field in the cell"
          choices={cell.fields.map(({ id, label }) => ({ value: id, label }))}
          value={field.id}
          onChange={setFieldId}
        />
      )}
      <IconButton icon={Waves} label="Deformed cell" pressed={deformed} onClick={() => setDeformed(!deformed)} />
      {dimension === 2 && (
        <IconButton icon={Grid2x2} label="2 × 2 periods" pressed={tiled} onClick={() => setTiled(!tiled)} />
      )}
      {picked && <IconButton icon={X} label="Close the window" onClick={() => setView({ picked: undefined })} />}
    </span>
  );
  return (
    <Pane title={picked ? "Microstructure" : "Test machine"} toolbar={toolbar}>
      {!field ? (
        <div className="viewport no-specimen">
          {lane.status === "running" ? "Loading the cell…" : "The loaded cell appears here."}
        </div>
      ) : dimension === 2 ? (
        <FlatCell {...{ shown: shown!, cell, field, frame, shape, tiled, pane, stale }}>{caption}</FlatCell>
      ) : (
        <PartScene
          label="Field in the loaded cell"
          {...{ pane, stale, deformed, ...shape }}
          mesh={cell.mesh}
          field={atFrame(field, frame)}
          fitKey={pane}
          marks={NO_MARKS}
          onPick={() => undefined}
        >
          {caption}
        </PartScene>
      )}
      {!picked && <Player />}
    </Pane>
  );
}
