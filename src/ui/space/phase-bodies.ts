// The bodies that show the phases of a 3D cell.
import { product, unflatten } from "../../base/arrays.ts";
import { phaseFractions, type Raster, resample } from "../../geometry/raster.ts";
import type { SkinHit } from "../../geometry/skin.ts";
import { smoothingShifts, smoothSkin } from "../../geometry/smooth-voxels.ts";
import {
  atMost,
  exposedFaces,
  faceNodes,
  type Grid,
  VOXEL,
  voxelSkin,
  withoutCorner,
} from "../../geometry/voxel-skin.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import { phaseMap } from "../colours.ts";
import type { Solid } from "./bodies.ts";
import { DRAWN_FACES, planesAt } from "./volume-bodies.ts";

const PHASE_SCALE = { map: phaseMap([]), range: [0, 255] } as const;
const GHOST_OPACITY = 0.14;
/** With more solid phases than this, they are grains, and none is a matrix. */
const FEW_PHASES = 4;

export interface PhaseDisplay {
  /** Per phase. */
  shown: readonly boolean[];
  /** Hidden solids are faintly there. */
  ghosts: boolean;
  smooth: boolean;
  cutAway: boolean;
}

export interface PhasePicture {
  bodies: Solid[];
  /** The voxels that it was drawn on. */
  cells: readonly number[];
  /** The middle of the voxel at a hit. */
  pointAt(hit: SkinHit): number[];
}

function statesOf({ data }: Raster, byPhase: readonly number[]): Uint8Array {
  const table = Uint8Array.from(byPhase);
  const states = new Uint8Array(data.length);
  for (let voxel = 0; voxel < data.length; voxel++) states[voxel] = table[data[voxel]];
  return states;
}

/** The share of each phase in the sides of the box. */
function outerFractions({ size: [nx, ny, nz], data }: Raster, phaseCount: number): number[] {
  const outer: number[] = [];
  for (let row = 0; row < ny * nz; row++) {
    const whole = row < ny || row >= ny * (nz - 1) || row % ny === 0 || row % ny === ny - 1;
    for (let i = 0; i < nx; i += whole ? 1 : Math.max(1, nx - 1)) outer.push(data[row * nx + i]);
  }
  return phaseFractions({ size: [outer.length], data: Uint8Array.from(outer) }, phaseCount);
}

/** Hides voids, and the matrix if that reveals something; cuts a corner away if all that is left is a closed box. */
export function tellingDisplay(raster: Raster, phases: readonly Phase[]): Pick<PhaseDisplay, "shown" | "cutAway"> {
  const present = phaseFractions(raster, phases.length).map((fraction) => fraction > 0);
  const outer = outerFractions(raster, phases.length);
  const solids = phases.filter((phase, index) => present[index] && !phase.void).length;
  const widest = outer.indexOf(Math.max(...outer));
  const matrix = solids > 1 && (solids <= FEW_PHASES || outer[widest] > 0.5) ? widest : -1;
  const shown = phases.map((phase, index) => !phase.void && index !== matrix);
  return { shown, cutAway: present.filter(Boolean).length > 1 && shown[widest] && outer[widest] > 0.999 };
}

export function phasePicture(
  box: Grid,
  raster: Raster,
  phases: readonly (Phase & { name: string })[],
  display: PhaseDisplay,
): PhasePicture {
  const { shown, ghosts, smooth, cutAway } = display;
  const byPhase = phases.map((phase, k) =>
    shown[k] ? VOXEL.solid : ghosts && !phase.void ? VOXEL.ghost : VOXEL.empty,
  );
  for (let drawn = raster; ; drawn = resample(raster, atMost(raster.size, product(drawn.size) - 1))) {
    const { size: cells, data } = drawn;
    const grid = { ...box, cells };
    const states = withoutCorner(cells, statesOf(drawn, byPhase), cutAway ? planesAt(grid, [0.5, 0.5, 0.5]) : cells);
    const [solid, ghost] = [VOXEL.solid, VOXEL.ghost].map((state) => exposedFaces(cells, states, state, DRAWN_FACES));
    if (Math.max(solid.length, ghost.length) > DRAWN_FACES) continue;
    const shifts = smooth ? smoothingShifts(grid, data, 2 * DRAWN_FACES) : undefined;
    if (smooth && !shifts) continue;

    const bodyOf = (faces: number[]): Solid => {
      const values = new Uint8Array(6 * faces.length).map((_, at) => data[Math.floor(faces[Math.floor(at / 6)] / 6)]);
      const skin = shifts ? smoothSkin(grid, states, faces, shifts) : voxelSkin(grid, faces, faceNodes(cells, faces));
      return { kind: "solid", skin, paint: { values, scale: PHASE_SCALE }, glossy: true };
    };
    const voxelAt = ({ triangle }: SkinHit): number => Math.floor(solid[triangle >> 1] / 6);
    return {
      cells,
      bodies: [
        { ...bodyOf(solid), describe: (hit) => phases[data[voxelAt(hit)]].name },
        { ...bodyOf(ghost), opacity: GHOST_OPACITY },
      ],
      pointAt: (hit) =>
        unflatten(voxelAt(hit), cells).map(
          (index, axis) => box.origin[axis] + ((index + 0.5) * box.size[axis]) / cells[axis],
        ),
    };
  }
}
