import { Pyramid, Waves } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { extent } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { VOXEL } from "../../geometry/voxel-skin.ts";
import { type MediumSpec, phaseRasterOf } from "../../micro/medium/build.ts";
import type { BoxFields, Field } from "../../studies/result.ts";
import { IconButton } from "../controls/buttons.tsx";
import { useChoice } from "../state/choices.ts";
import { attempt, namedPhases, tiled } from "./media.ts";
import type { Mark } from "./part-bodies.ts";
import { PartScene } from "./PartScene.tsx";
import type { OrbitState } from "./SpaceViewport.tsx";
import { VolumeView } from "./VolumeView.tsx";

/** A box is drawn deformed by this share of its side. */
const DEFORMATION = 0.08;
const WINDOW_INK = "#ff4fa3";
const NO_MARKS: Mark[] = [];

interface Props {
  label: string;
  /** The medium that was solved, and the slow position. */
  spec: MediumSpec;
  at: readonly number[] | undefined;
  fields: BoxFields;
  field: Field;
  frame?: number;
  /** The only phase to show. */
  phase: number | undefined;
  /** The box is a window of a larger medium, and not the unit cell. */
  window?: boolean;
  orbit: OrbitState;
  stale: boolean;
  children?: ReactNode;
}

/** A field of a solved box, without its voids. */
export function SolutionView({ spec, at, fields, phase, window, ...rest }: Props): ReactElement {
  const pane = window ? "window" : "cell";
  const [deformed, setDeformed] = useChoice(pane, "deformed", !window);
  const [onMesh, setOnMesh] = useChoice(pane, "mesh", true);
  const { box, displacement, filter, meshed } = fields;
  const meshField = phase === undefined ? meshed?.fields.find(({ id }) => id === rest.field.id) : undefined;

  const states = useMemo(() => {
    const { values } = fields.fields.find(({ on }) => on === "cells")!;
    const raster =
      phase === undefined
        ? undefined
        : attempt(() => tiled(spec, fields.box, (size) => phaseRasterOf(spec, size, at)!));
    const labels = raster instanceof InputError ? undefined : raster?.data;
    const own = new Uint8Array(values.length);
    for (let voxel = 0; voxel < own.length; voxel++)
      own[voxel] = Number.isNaN(values[voxel]) || (labels && labels[voxel] !== phase) ? VOXEL.empty : VOXEL.solid;
    return own;
  }, [fields, spec, at, phase]);
  const shifts = useMemo(() => {
    if (!displacement || !deformed) return undefined;
    const factor = (DEFORMATION * Math.min(...box.size)) / (Math.max(...extent(displacement).map(Math.abs)) || 1);
    return new Float32Array(displacement).map((value) => factor * value);
  }, [box, displacement, deformed]);

  const tools = (
    <>
      {meshField && (
        <IconButton icon={Pyramid} label="On its own mesh" pressed={onMesh} onClick={() => setOnMesh(!onMesh)} />
      )}
      {displacement && (
        <IconButton
          icon={Waves}
          label={window ? "Deformed window" : "Deformed cell"}
          pressed={deformed}
          onClick={() => setDeformed(!deformed)}
        />
      )}
    </>
  );
  if (meshed && meshField && onMesh)
    return (
      <PartScene
        {...rest}
        {...meshed}
        {...{ pane }}
        field={meshField}
        deformed={deformed}
        fitKey=""
        marks={NO_MARKS}
        onPick={() => {}}
        tools={tools}
      />
    );
  return (
    <VolumeView
      {...rest}
      pane={pane}
      grid={box}
      states={states}
      shifts={shifts}
      averaged={filter?.share}
      frameInk={window ? WINDOW_INK : undefined}
      tools={tools}
    >
      {phase !== undefined && (
        <p hidden data-note>
          In {namedPhases(spec)[phase].name} only
        </p>
      )}
      {rest.children}
    </VolumeView>
  );
}
