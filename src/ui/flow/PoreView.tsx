import { type ReactElement, useMemo } from "react";
import type { PaneName } from "../../case/view-schema.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { BoxFields } from "../../studies/result.ts";
import { figure } from "../format.ts";
import { meshFieldPicture, meshValueAt } from "../micro/mesh-picture.ts";
import { type Camera, cornersOf } from "../viewport/camera.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { rectangleOf } from "../viewport/layers.ts";
import { Viewport } from "../viewport/Viewport.tsx";
import { Streamlines } from "./Streamlines.tsx";

interface Props {
  label: string;
  caption: string;
  pane: PaneName;
  fields: BoxFields;
  stale: boolean;
  /** The place that is open, and the magic points. */
  marker?: Point;
  dots?: readonly Point[];
  onPick?(at: Point): void;
}

/** The sides between triangles of different phases. */
function interfacesOf(mesh: Mesh): Point[][] {
  const phaseAt = new Map<number, number>();
  const sides: Point[][] = [];
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const [nodes, phase] = [nodesOf(mesh.cells, cell), mesh.regions![cell]];
    for (let side = 0; side < 3; side++) {
      const along = [nodes[side], nodes[3 + side], nodes[(side + 1) % 3]];
      if ((phaseAt.get(along[1]) ?? phase) !== phase) sides.push(along.map((node) => nodeAt(mesh, node)));
      phaseAt.set(along[1], phase);
    }
  }
  return sides;
}

function Ring({
  camera,
  at,
  className,
  radius,
}: {
  camera: Camera;
  at: Point;
  className: string;
  radius: number;
}): ReactElement {
  const [cx, cy] = camera.toScreen(at);
  return <circle className={className} cx={cx} cy={cy} r={radius} />;
}

/** The speed and the streamlines in one cell. */
export function PoreView({ label, caption, pane, fields, stale, marker, dots = [], onPick }: Props): ReactElement {
  const layers = useMemo(() => [{ ...meshFieldPicture(fields, "intensity", false), contours: false }], [fields]);
  const interfaces = useMemo(() => interfacesOf(fields.meshed!.mesh), [fields]);
  const bounds = rectangleOf([0, 0], fields.box.size);
  return (
    <div className="pore-view">
      <Viewport
        label={label}
        pane={pane}
        layers={layers}
        bounds={bounds}
        fitKey={String(fields.box.size)}
        stale={stale}
        tool={onPick && { click: ({ at }) => onPick(at), cursor: () => "crosshair" }}
        readout={({ at }) => {
          const speed = meshValueAt(layers[0], at);
          return speed === undefined ? undefined : `Speed |u| = ${figure(speed)}`;
        }}
        overlay={(camera) => (
          <>
            <path className="frame" d={camera.path(cornersOf(bounds), true)} />
            <Streamlines camera={camera} lines={fields.streamlines!} />
            <path className="pore-interfaces" d={interfaces.map((side) => camera.path(side)).join("")} />
            {dots.map((dot, index) => (
              <Ring key={index} camera={camera} at={dot} className="magic-point" radius={2.5} />
            ))}
            {marker && <Ring camera={camera} at={marker} className="pore-marker" radius={7} />}
          </>
        )}
      >
        <p className="caption">{caption}</p>
        <ColourBar label="Speed |u|" scale={layers[0].scale} />
      </Viewport>
    </div>
  );
}
