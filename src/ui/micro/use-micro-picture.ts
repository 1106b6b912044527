import { useMemo } from "react";
import type { Bounds } from "../../geometry/polygon.ts";
import { isFitted } from "../../micro/medium/medium.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { Case } from "../../studies/registry.ts";
import { microOfSweep } from "../../studies/resonance/extent.ts";
import type { BoxFields, Field } from "../../studies/result.ts";
import { phaseMap } from "../colours.ts";
import { useRuns } from "../state/run-store.ts";
import { useHeldU, useStandpoint } from "../state/standpoint.ts";
import { atFrame, type GridLayer, type Layer, rectangleOf } from "../viewport/layers.ts";
import { useFrame } from "../viewport/TimeSlider.tsx";
import { meshFieldPicture, meshPhasePicture, planeMeshOf } from "./mesh-picture.ts";
import { boxRectangle, fieldPicture, homeOf, materialPicture, offsetOf, planePeriod } from "./pictures.ts";

/** The choice of showing the medium itself in an open box. */
export const MEDIUM = "medium";

/** A cell that is not solved on pixels is drawn with this many along each side. */
const SMOOTH_PIXELS = 512;

export interface MicroPicture {
  layers: Layer[];
  /** The unit cell, or the open box. */
  core: Bounds;
  material: GridLayer | undefined;
  /** Of the open box, if there is one. */
  local: BoxFields | undefined;
  field: Field | undefined;
  response: GridLayer | undefined;
  /** Those of the field's frames, and the present one. */
  times: number[] | undefined;
  time: number | undefined;
}

/** The material, and over it the chosen field of the box that is open. */
export function useMicroPicture(document: Case, fieldId: string | undefined, deformed: boolean): MicroPicture {
  const { phases, dimension, physics, plane, micro: own } = document;
  const meshed =
    document.study !== "resonance" &&
    dimension === 2 &&
    (own.kind === "mesh" || isFitted(own) || (isFlow({ physics }) && own.kind !== "pixels"));
  const resolution = meshed ? SMOOTH_PIXELS : document.resolution;
  const solvedMesh = useRuns(({ cell }) => (cell.fresh ? planeMeshOf(cell.shown?.result.micro) : undefined));
  const result = useRuns((runs) => runs.probe.shown?.result);
  const local = result?.micro;
  const field = fieldId === MEDIUM ? undefined : (local?.fields.find(({ id }) => id === fieldId) ?? local?.fields[0]);
  const times = field?.frames && result?.times;
  const frame = useFrame("probe", times?.length ?? 1);
  const slow = useStandpoint(document);
  const u = useHeldU(document);
  const sizes = document.study === "resonance" ? document.sizes : undefined;
  // The mesh of a formula has no phases to show.
  const mesh = own.kind === "formula" && !field ? undefined : local ? planeMeshOf(local) : solvedMesh;
  // The solid of a flow cell has no elements, so nothing covers it.
  const covered = (field !== undefined || mesh !== undefined) && !isFlow({ physics });

  const { core, material, offset } = useMemo(() => {
    const micro = sizes ? microOfSweep({ micro: own, sizes, dimension }) : own;
    const spec = { micro, phases, dimension, physics, plane, resolution, u };
    const shift = local && !sizes ? offsetOf(local, planePeriod(spec)) : [0, 0, 0];
    const box = local ? boxRectangle(local, shift) : homeOf(spec);
    const picture = materialPicture(spec, box, { at: slow, offset: shift });
    return {
      core: box,
      offset: shift,
      material: picture && covered ? { ...picture, core: rectangleOf(box.min, [0, 0]) } : picture,
    };
  }, [own, sizes, phases, dimension, physics, plane, resolution, local, slow, u, covered]);

  const response = useMemo(
    () => field && fieldPicture(local!, atFrame(field, frame), offset, deformed),
    [local, field, frame, offset, deformed],
  );
  const top = useMemo(() => {
    if (!mesh) return response;
    return field ? meshFieldPicture(local!, field.id, deformed) : meshPhasePicture(mesh, phaseMap(phases));
  }, [mesh, response, local, field, deformed, phases]);
  const layers = useMemo(() => [material, top].filter((layer) => layer !== undefined), [material, top]);
  const scaled = response && { ...response, scale: top!.scale! };
  return { layers, core, material, local, field, response: scaled, times, time: times?.[frame] };
}
