import { Blend, Grid3x3, Slice } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { drawnShapesOf, type MediumSpec, periodOf } from "../../micro/medium/build.ts";
import { phaseColour } from "../colours.ts";
import { IconButton } from "../controls/buttons.tsx";
import { select, useSelection } from "../micro/selection.ts";
import { type BodyHit, frameOf, type Solid } from "./bodies.ts";
import { attempt, boundsOfGrid, shapeAt } from "./media.ts";
import type { PhasePicture, PhaseSurface, PhaseWishes } from "./phase-bodies.ts";
import { type OrbitState, SpaceViewport } from "./SpaceViewport.tsx";

const GHOST_OPACITY = 0.14;

interface Props {
  label: string;
  spec: MediumSpec;
  at: readonly number[] | undefined;
  picture: PhasePicture;
  wishes: PhaseWishes;
  onWish(wishes: Partial<PhaseWishes>): void;
  orbit: OrbitState;
  stale: boolean;
  children?: ReactNode;
}

function solidsOf({ solid, ghost, colours, names }: PhasePicture): Solid[] {
  const bodyOf = ({ skin, labels }: PhaseSurface): Solid => ({
    kind: "solid",
    skin,
    paint: { values: labels, scale: { map: colours, range: [0, 255] } },
    glossy: true,
  });
  return [
    { ...bodyOf(solid), describe: ({ triangle }) => names[solid.labels[3 * triangle]] },
    { ...bodyOf(ghost), opacity: GHOST_OPACITY },
  ];
}

/** A frame round a shape. Along an axis where the shape has no end, it spans the period. */
function markOf(shape: Shape, period: readonly number[]): Solid {
  const { min, max } = shapeBounds(shape);
  const bounds = { min: period.map((_, axis) => min[axis] ?? 0), max: period.map((side, axis) => max[axis] ?? side) };
  return frameOf(bounds, "--accent", 0.0025 * Math.hypot(...period));
}

/** The phases of a 3D cell, with the buttons that hide them. Clicking a shape selects it. */
export function PhasesView({ spec, at, picture, wishes, onWish, children, ...common }: Props): ReactElement {
  const { grid, phases } = picture;
  const { ghosts, smooth, cutAway = picture.cutAway } = wishes;
  const chosen = useSelection((selection) => selection.chosen);
  const shapes = useMemo(() => {
    const drawn = spec.micro.kind === "shapes" ? attempt(() => drawnShapesOf(spec, at)) : [];
    return drawn instanceof InputError ? [] : drawn;
  }, [spec, at]);
  const bounds = useMemo(() => boundsOfGrid(grid), [grid]);
  const solids = useMemo(() => [frameOf(bounds), ...solidsOf(picture)], [bounds, picture]);
  const bodies = useMemo(
    () => [...solids, ...chosen.flatMap((index) => (shapes[index] ? [markOf(shapes[index], periodOf(spec))] : []))],
    [solids, chosen, shapes, spec],
  );

  function pick({ triangle }: BodyHit): void {
    if (shapes.length === 0) return;
    const middle = unflatten(picture.solid.voxels[triangle >> 1], grid.cells).map(
      (index, axis) => grid.origin[axis] + ((index + 0.5) * grid.size[axis]) / grid.cells[axis],
    );
    const index = shapeAt(shapes, periodOf(spec), middle);
    select(index === undefined ? [] : [index]);
  }

  return (
    <>
      <SpaceViewport {...common} bodies={bodies} bounds={bounds} onPick={pick} onMiss={() => select([])}>
        {children}
      </SpaceViewport>
      <div className="space-bar phases">
        <div className="phase-chips" role="group" aria-label="Phases shown">
          {phases.map(({ index, name, shown: drawn }) => {
            const shown = wishes.shown[index] ?? drawn;
            return (
              <button
                key={index}
                type="button"
                aria-label={`Show ${name}`}
                title={`${shown ? "Hide" : "Show"} ${name}`}
                aria-pressed={shown}
                data-legend={drawn ? phaseColour(index) : undefined}
                onClick={() => onWish({ shown: { ...wishes.shown, [index]: !shown } })}
              >
                <span style={{ color: phaseColour(index) }} />
                {name}
              </button>
            );
          })}
        </div>
        <span className="view-options">
          <IconButton
            icon={Slice}
            label="Cut a corner away"
            pressed={cutAway}
            onClick={() => onWish({ cutAway: !cutAway })}
          />
          <IconButton
            icon={Blend}
            label="Hidden phases as glass"
            pressed={ghosts}
            onClick={() => onWish({ ghosts: !ghosts })}
          />
          <IconButton icon={Grid3x3} label="Voxels" pressed={!smooth} onClick={() => onWish({ smooth: !smooth })} />
        </span>
      </div>
    </>
  );
}
