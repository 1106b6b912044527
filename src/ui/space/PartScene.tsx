import { ArrowLeftRight, Slice } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { extent } from "../../base/arrays.ts";
import { briefPoint } from "../../base/text.ts";
import { boundaryFaces, cutFaces } from "../../geometry/mesh-faces.ts";
import { countOf, type Mesh, meshBounds, nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import { blendAt } from "../../geometry/skin.ts";
import { moved } from "../../geometry/space-vectors.ts";
import type { DetailedField } from "../../studies/hmm/structure-fields.ts";
import { phaseColour, phaseMap } from "../colours.ts";
import { IconButton } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { figure, roundStep } from "../format.ts";
import { useChoice } from "../state/choices.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { scaleOf } from "../viewport/layers.ts";
import type { Solid } from "./bodies.ts";
import { type Mark, markTint, materialPoint, meshLines, partSkin, symbolsOf, tintOf, valuesOn } from "./part-bodies.ts";
import { Slider } from "./Slider.tsx";
import { type OrbitState, SpaceViewport, useOrbit } from "./SpaceViewport.tsx";

/** The greatest displacement is drawn as about this share of the part's size. */
const DEFORMATION = 0.05;
const AXIS_CHOICES = ["x", "y", "z"].map((label, value) => ({ value, label }));

export interface PartViewProps {
  mesh: Mesh;
  field?: DetailedField;
  /** By node, then axis. It is magnified for the picture. */
  displacement?: Float64Array;
  /** In place of the one that suits this displacement alone. */
  magnification?: number;
  deformed: boolean;
  stale: boolean;
  /** The view is fitted anew when this changes. */
  fitKey: string;
  marks: Mark[];
  /** Facets. */
  highlighted?: number[];
  /** A point of the undeformed part, as `onPick` gives. */
  picked?: number[];
  /** There is no facet where the cut was hit. */
  onPick(hit: { point: number[]; facet: number | undefined }): void;
  children?: ReactNode;
}

/** A point, carried along with the node nearest to it. */
function carried(mesh: Mesh, places: Float64Array, point: number[]): number[] {
  const { coordinates } = mesh;
  let [nearest, least] = [0, Infinity];
  for (let at = 0; at < coordinates.length; at += 3) {
    const gap = Math.hypot(coordinates[at] - point[0], coordinates[at + 1] - point[1], coordinates[at + 2] - point[2]);
    if (gap < least) [nearest, least] = [at, gap];
  }
  return moved(moved(point, [...places.subarray(nearest, nearest + 3)]), nodeAt(mesh, nearest / 3), -1);
}

/** With a name and an orbit of its own, it serves for any mesh. */
export function PartScene(
  props: PartViewProps & { label?: string; pane?: "cell" | "window"; orbit?: OrbitState; tools?: ReactNode },
): ReactElement {
  const { mesh, displacement, deformed, stale, fitKey, marks, highlighted, picked, onPick, children } = props;
  const fits = props.field?.values.length === (props.field?.on === "nodes" ? nodeCountOf(mesh) : countOf(mesh.cells));
  const field = fits ? props.field : undefined;
  const ownOrbit = useOrbit(fitKey);
  const [cut, setCut] = useChoice(props.pane ?? "part", "cut", { open: false, axis: 2, share: 0.5, side: 1 });
  const { bounds, boundary } = useMemo(() => ({ bounds: meshBounds(mesh), boundary: boundaryFaces(mesh) }), [mesh]);
  const size = distance(bounds.min, bounds.max);
  const level = bounds.min[cut.axis] + cut.share * (bounds.max[cut.axis] - bounds.min[cut.axis]);

  const { places, magnification } = useMemo(() => {
    const moves = deformed && displacement?.length === mesh.coordinates.length;
    const greatest = moves ? Math.max(...extent(displacement).map(Math.abs)) : 0;
    if (!(greatest > 0 && greatest < Infinity)) return { places: mesh.coordinates, magnification: 0 };
    const factor = props.magnification ?? roundStep((DEFORMATION * size) / greatest);
    return { places: mesh.coordinates.map((place, at) => place + factor * displacement![at]), magnification: factor };
  }, [mesh, displacement, deformed, size, props.magnification]);
  const faces = useMemo(
    // A plane of nodes stays whole, whichever way its coordinates were rounded.
    () => (cut.open ? cutFaces(mesh, boundary, { ...cut, level: level + 1e-9 * cut.side * size }) : boundary),
    [mesh, boundary, cut, level, size],
  );
  const part = useMemo(() => partSkin(faces, places), [faces, places]);
  const scale = useMemo(() => field && scaleOf(field), [field]);
  const bare = !field;

  const solid = useMemo((): Solid => {
    const values = field
      ? valuesOn(part, field.on, field.values, field.within)
      : mesh.regions && valuesOn(part, "cells", mesh.regions);
    return {
      kind: "solid",
      skin: part.skin,
      paint: values ? { values, scale: scale ?? { map: phaseMap([]), range: [0, 255] } } : phaseColour(0),
      describe(hit) {
        const point = materialPoint(mesh, part, hit);
        const place = briefPoint(
          point.map((value) => (Math.abs(value) < 1e-4 * size ? 0 : Number(value.toPrecision(3)))),
        );
        if (!field) return place;
        const [value] = blendAt(hit, values!);
        return `${field.label} = ${figure(field.logarithmic ? 10 ** value : value)}\nat ${place}`;
      },
    };
  }, [mesh, part, field, scale, size]);
  const lines = useMemo(() => meshLines(faces, places, bare ? 0.25 : 0.14), [faces, places, bare]);
  const symbols = useMemo(
    () =>
      marks.flatMap((mark) => [symbolsOf(mark, faces, places, size), ...(bare ? [markTint(mark, faces, places)] : [])]),
    [marks, faces, places, size, bare],
  );
  const bodies = useMemo(
    () => [solid, ...symbols, ...(highlighted ? [tintOf(faces, highlighted, places, "--accent", 0.55)] : []), ...lines],
    [solid, symbols, lines, highlighted, faces, places],
  );
  const pin = useMemo(() => picked?.length === 3 && carried(mesh, places, picked), [mesh, places, picked]);

  return (
    <>
      <SpaceViewport
        label={props.label ?? "Structure editor"}
        bodies={bodies}
        bounds={bounds}
        orbit={props.orbit ?? ownOrbit}
        stale={stale}
        onPick={(hit) => onPick({ point: materialPoint(mesh, part, hit), facet: part.faces[hit.triangle].facet })}
        overlay={(camera) =>
          pin && <circle className="picked" r={7} transform={`translate(${camera.toScreen(pin)})`} />
        }
        tools={
          <>
            {props.tools}
            <IconButton
              icon={Slice}
              label="Cut it open"
              pressed={cut.open}
              onClick={() => setCut({ ...cut, open: !cut.open })}
            />
          </>
        }
      >
        {field && (
          <ColourBar
            label={magnification ? `${field.label}, deformed ×${magnification}` : field.label}
            scale={scale!}
          />
        )}
        {children}
      </SpaceViewport>
      {cut.open && (
        <div className="space-bar">
          <Segmented
            label="Axis of the cut"
            choices={AXIS_CHOICES}
            value={cut.axis}
            onChange={(axis) => setCut({ ...cut, axis })}
          />
          <Slider
            label="Place of the cut"
            text={figure(level)}
            share={cut.share}
            steps={100}
            onChange={(share) => setCut({ ...cut, share })}
          />
          <IconButton
            icon={ArrowLeftRight}
            label="Keep the other side"
            onClick={() => setCut({ ...cut, side: cut.side > 0 ? -1 : 1 })}
          />
        </div>
      )}
    </>
  );
}
