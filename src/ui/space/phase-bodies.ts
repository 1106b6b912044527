// The surfaces that show the phases of a 3D cell.
import { product } from "../../base/arrays.ts";
import { phaseFractions, type Raster, resample } from "../../geometry/raster.ts";
import type { Skin } from "../../geometry/skin.ts";
import { smoothingShifts, smoothSkin } from "../../geometry/smooth-voxels.ts";
import { atMost, exposedFaces, faceNodes, type Grid, VOXEL } from "../../geometry/voxel-skin.ts";
import { voxelSkin, withoutCorner } from "../../geometry/voxel-skin.ts";
import { type MediumSpec, periodOf } from "../../micro/medium/build.ts";
import type { Phase, PhasedSpec } from "../../micro/medium/medium.ts";
import { byPhase, layoutOf } from "../../micro/medium/phase-layout.ts";
import { type ColourMap, grainMap, phaseMap } from "../colours.ts";
import { DRAWN_VOXELS, namedPhases, tiled } from "./media.ts";
import { DRAWN_FACES, planesAt } from "./volume-bodies.ts";

/** With more solid phases than this, none is a matrix unless it covers most of the faces. */
const FEW_PHASES = 4;

/** What the user has asked for. What is left open is chosen to suit the cell. */
export interface PhaseWishes {
  shown: Record<number, boolean>;
  /** Hidden solids are faintly there. */
  ghosts: boolean;
  smooth: boolean;
  cutAway?: boolean;
}

export interface PhaseSurface {
  skin: Skin;
  /** The phase, or grain, at each corner of the skin. */
  labels: Uint8Array;
  /** The voxel of each pair of triangles. */
  voxels: Int32Array;
}

export interface PhasePicture {
  kind: "phases";
  /** The voxels that it was drawn on. */
  grid: Grid;
  solid: PhaseSurface;
  ghost: PhaseSurface;
  /** The colour and the name of each label. */
  colours: ColourMap;
  names: string[];
  /** Those that occur. */
  phases: { index: number; name: string; shown: boolean }[];
  cutAway: boolean;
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

/** The phase that is a solid round other solids, if there is one, and whether the faces hide all the rest. */
function matrixOf(raster: Raster, phases: readonly Phase[], present: boolean[]): { matrix?: number; closed: boolean } {
  const outer = outerFractions(raster, phases.length);
  const widest = outer.indexOf(Math.max(...outer));
  const solids = phases.filter((phase, index) => present[index] && !phase.void).length;
  if (solids > 1 && (solids <= FEW_PHASES || outer[widest] > 0.5)) return { matrix: widest, closed: false };
  return { closed: present.filter(Boolean).length > 1 && !phases[widest].void && outer[widest] > 0.999 };
}

/** `states` is by label. The raster is thinned until its surfaces are quick to draw. */
function surfacesOf(
  box: Grid,
  raster: Raster,
  states: Uint8Array,
  smooth: boolean,
  cutAway: boolean,
): Pick<PhasePicture, "grid" | "solid" | "ghost"> {
  for (let drawn = raster; ; drawn = resample(raster, atMost(raster.size, product(drawn.size) - 1))) {
    const { size: cells, data } = drawn;
    const grid = { ...box, cells };
    const whole = data.map((label) => states[label]);
    const left = cutAway ? withoutCorner(cells, whole, planesAt(grid, [0.5, 0.5, 0.5])) : whole;
    const [solid, ghost] = [VOXEL.solid, VOXEL.ghost].map((state) => exposedFaces(cells, left, state, DRAWN_FACES));
    if (Math.max(solid.length, ghost.length) > DRAWN_FACES) continue;
    const shifts = smooth ? smoothingShifts(grid, data, 2 * DRAWN_FACES) : undefined;
    if (smooth && !shifts) continue;

    const surfaceOf = (faces: number[]): PhaseSurface => {
      const voxels = Int32Array.from(faces, (face) => Math.floor(face / 6));
      const labels = new Uint8Array(6 * faces.length).map((_, at) => data[voxels[Math.floor(at / 6)]]);
      const skin = shifts ? smoothSkin(grid, left, faces, shifts) : voxelSkin(grid, faces, faceNodes(cells, faces));
      return { skin, labels, voxels };
    };
    return { grid, solid: surfaceOf(solid), ghost: surfaceOf(ghost) };
  }
}

/** Unless wished otherwise, voids and the matrix are hidden, and a closed box or a polycrystal loses a corner. */
export function phasePicture(
  spec: MediumSpec,
  box: Grid,
  at: readonly number[] | undefined,
  wishes: PhaseWishes,
): PhasePicture {
  const layout = layoutOf(spec.micro as PhasedSpec, periodOf(spec), spec.phases.length, at);
  const { grains } = layout;
  const raster = tiled(spec, { ...box, cells: atMost(box.cells, DRAWN_VOXELS) }, (size) => layout.paint(size));
  const phases = namedPhases(spec);
  const ofPhases = byPhase(layout, raster);
  const present = phaseFractions(ofPhases, phases.length).map((fraction) => fraction > 0);
  const { matrix, closed } = grains ? { matrix: undefined, closed: true } : matrixOf(ofPhases, phases, present);
  const shown = phases.map((phase, index) => wishes.shown[index] ?? (!phase.void && index !== matrix));
  const cutAway = wishes.cutAway ?? closed;

  const phaseOf = grains?.map(({ phase }) => phase) ?? phases.map((_, index) => index);
  const states = Uint8Array.from(phaseOf, (phase) =>
    shown[phase] ? VOXEL.solid : wishes.ghosts && !phases[phase].void ? VOXEL.ghost : VOXEL.empty,
  );
  return {
    kind: "phases",
    ...surfacesOf(box, raster, states, wishes.smooth, cutAway),
    colours: grains ? grainMap([], grains) : phaseMap([]),
    names: phaseOf.map((phase, label) => phases[phase].name + (grains ? `, grain ${label + 1}` : "")),
    phases: phases.flatMap(({ name }, index) => (present[index] ? [{ index, name, shown: shown[index] }] : [])),
    cutAway,
  };
}
