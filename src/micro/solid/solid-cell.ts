// One period of any medium as a mesh with a law at each quadrature point.
import { filled } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { countOf, typeOfCell } from "../../geometry/mesh.ts";
import type { Physics } from "../../materials/laws.ts";
import type { SolidLaw } from "../../materials/solid/law.ts";
import {
  elasticLaw,
  isotropicSolidLaw,
  type LawSetting,
  saturatingLaw,
  solidKinematics,
} from "../../materials/solid/phase-law.ts";
import { buildMedium, type MediumSpec } from "../medium/build.ts";
import { placed, valuesAt } from "../medium/grading.ts";
import { DEFAULT_POISSON_RATIO, type Medium, type PhaseValues } from "../medium/medium.ts";
import { pinchWarnings } from "../mesh/cell-faces.ts";
import type { CellMesh } from "../mesh/cell-mesh.ts";
import { isMeshed, meshedCell } from "../mesh/meshed-cell.ts";
import { raisedCell, raisedSeconds } from "../mesh/raised-grid.ts";
import type { RuleChoice } from "../../fem/space.ts";

export interface CellSetting {
  finite?: boolean;
  /** B-bar elements. Plane stress does not lock, so it has no use for them. */
  bBar?: boolean;
}

export interface SolidCell {
  /** The regions of its mesh are the phases. */
  cell: CellMesh;
  /** Of the strain that it is given. */
  kinematics: Physics;
  rule: RuleChoice;
  finite: boolean;
  bBar: boolean;
  /** By quadrature point, in the order of the cells. */
  laws: SolidLaw[];
  warnings: string[];
  notes: string[];
}

/** The law of a phase, from the values of its formulas and its row-major elastic tensor in the cell's axes. */
export function phaseLaw(phase: PhaseValues, index: number, tensor: ArrayLike<number>, setting: LawSetting): SolidLaw {
  const { E, nu = DEFAULT_POISSON_RATIO, plasticity, stiffness, saturation } = phase;
  if (saturation !== undefined) {
    if (!plasticity && !stiffness) return saturatingLaw(E!, nu, saturation, setting, ["phases", index]);
    throw new InputError(
      `A saturating phase is isotropic and elastic, so it takes no "${stiffness ? "stiffness" : "plasticity"}".`,
      {
        path: ["phases", index, "saturation"],
      },
    );
  }
  if (!stiffness) return isotropicSolidLaw({ E: E!, nu, plasticity }, tensor, setting, ["phases", index]);
  if (!plasticity) return elasticLaw(tensor, setting);
  throw new InputError('Von Mises plasticity is for an isotropic phase. Give "E" and "nu" in place of "stiffness".', {
    path: ["phases", index, "plasticity"],
  });
}

function lockingNotes({ cell, kinematics, finite, bBar, laws }: Omit<SolidCell, "warnings" | "notes">): string[] {
  const { degree = 1, simplex } = typeOfCell(cell.mesh, 0);
  const thin = kinematics.dimension === 2 && kinematics.plane === "stress";
  if (degree > 1 || thin || (bBar && !simplex) || laws.every((law) => law.historySize === 0)) return [];
  if (cell.mesh.regions.every((phase) => phase === cell.mesh.regions[0]) && laws.length <= 8) return [];
  const remedy = simplex || finite ? "Elements of degree 2" : "B-bar elements, or those of degree 2,";
  return [`Plastic flow keeps its volume, so the cell's linear elements are somewhat too stiff. ${remedy} are not.`];
}

/** The cell at the slow position `at`. */
export function solidCell(
  spec: MediumSpec,
  at: readonly number[],
  { finite = false, bBar: asked = false }: CellSetting = {},
  medium: Medium = buildMedium(spec),
): SolidCell {
  const { physics, period, resolution } = medium;
  const onGrid = !isMeshed(medium);
  if (onGrid) raisedSeconds(medium, resolution);
  const box = { origin: filled(period.length, 0), size: period, cells: resolution };
  const problem = onGrid ? raisedCell(medium, box, { at, slope: 0 }) : meshedCell(medium, at);
  const { mesh } = problem.cell;
  const raster = onGrid ? medium.rasterAt?.(at) : undefined;
  const regions = mesh.regions.map((region, cell) =>
    raster ? raster.data[problem.grid!.solid[cell]] : problem.phaseOf[region],
  );
  const bBar = asked && !finite && !(physics.dimension === 2 && physics.plane === "stress");
  const setting = { physics, finite, withThickness: bBar && physics.dimension === 2 };

  const laws: SolidLaw[] = [];
  const findLaws = (): void => {
    const phases = medium.rasterAt ? valuesAt<PhaseValues[]>(spec.phases, at, ["phases"]) : [];
    const known = new Map<number | string, SolidLaw>();
    for (let cell = 0; cell < countOf(mesh.cells); cell++) {
      const phase: PhaseValues | undefined = phases[regions[cell]];
      for (let left = problem.rule(typeOfCell(mesh, cell)).weights.length; left > 0; left--) {
        const start = problem.lawAt(cell, laws.length) * physics.size ** 2;
        const tensor = problem.laws.subarray(start, start + physics.size ** 2);
        const key = phase && !phase.stiffness ? regions[cell] : `${regions[cell]} ${tensor.join()}`;
        if (!known.has(key))
          known.set(key, phase ? phaseLaw(phase, regions[cell], tensor, setting) : elasticLaw(tensor, setting));
        laws.push(known.get(key)!);
      }
    }
  };
  if (medium.dependence.some(({ slow }) => slow)) placed(at, findLaws);
  else findLaws();

  const cell = { ...problem.cell, mesh: { ...mesh, regions } };
  const solid = { cell, kinematics: solidKinematics(physics, finite), rule: problem.rule, finite, bBar, laws };
  const pinches = onGrid ? [] : pinchWarnings(cell, true);
  return { ...solid, warnings: [...medium.warnings, ...cell.warnings, ...pinches], notes: lockingNotes(solid) };
}
