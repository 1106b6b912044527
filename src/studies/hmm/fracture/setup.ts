// From a case to the specimen, the first coarse mesh and the limits of its runs, with all that can be wrong with them.
import { filled } from "../../../base/arrays.ts";
import { InputError, type Path } from "../../../base/errors.ts";
import { briefPoint, grouped, suggest } from "../../../base/text.ts";
import { Space } from "../../../fem/space.ts";
import { coincidentPoints } from "../../../geometry/coincident.ts";
import { jitteredSites, latticeOf, polycrystalOf } from "../../../geometry/grains/polycrystal.ts";
import { BASE_REGION, countOf, type Mesh, nodeAt } from "../../../geometry/mesh.ts";
import { type Bounds, boundsOf, distance, type Point } from "../../../geometry/polygon.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { type Matrix, matrixOf, weightedSum } from "../../../linalg/dense.ts";
import { type Loading, loadingOf } from "../../../macro/conditions.ts";
import { CELLED, LINEAR } from "../../../macro/fracture/kinds.ts";
import {
  areaOfKind,
  cornersOfTriangle,
  type Layout,
  numberedConditions,
  type Pin,
  type Specimen,
  trianglesOfKind,
} from "../../../macro/fracture/layout.ts";
import { checkSupports } from "../../../macro/supports.ts";
import { CohesiveLaw } from "../../../materials/cohesive.ts";
import { nearestIsotropic } from "../../../materials/constants.ts";
import { isotropicLaw, type Physics, physicsOf } from "../../../materials/laws.ts";
import { bulkOverShearOf, lockingWarning } from "../../../materials/locking.ts";
import { GrainCell } from "../../../micro/grains/grain-cell.ts";
import { Grains } from "../../../micro/grains/grains.ts";
import { buildMedium } from "../../../micro/medium/build.ts";
import { meshOfCase } from "../macro-run.ts";
import { Materials, tensorsOfMedium } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { FRACTURE_DEFAULTS } from "./defaults.ts";
import { movesRigidly, pullOf, strokeOf } from "./gauge.ts";
import { checkConstants, doubtsAbout } from "./plausibility.ts";
import type { FractureKeys } from "./schema.ts";

/** The paper's Table 1, in GPa and µm. Constants that a case leaves out are these, scaled to its modulus and grains. */
const TABLE = { E: 384.6, grainSize: 25, strength: 1, energy: 0.035 };
/** The threshold of e_h that suits those constants. It is a strain, so it scales with σ_max/E. */
const TABLE_THRESHOLD = 0.001;
const DEFAULT_GRAINS = 100;
const MAX_GRAINS = 20_000;
/** Grains times m², of a direct run and of a cell. */
const MAX_FINENESS = { direct: 20_000, cell: 1500 };
/** The squares of the loads must neither overflow nor vanish. */
const LOAD_RANGE = 1e100;

type Derived = "grainSize" | "strength" | "energy" | "threshold" | "smallest";
export type Settings = FractureKeys & Required<Pick<FractureKeys, keyof typeof FRACTURE_DEFAULTS | Derived>>;

export interface Setup {
  settings: Settings;
  /** As the case has it. */
  mesh: Mesh;
  /** Its zone has cells throughout. */
  layout: Layout;
  specimen: Specimen;
  loading: Loading;
  /** About so many lie in the zone. */
  grains: number;
  warnings: string[];
}

function pathTo(...keys: Path): { path: Path } {
  return { path: ["macro", "fracture", ...keys] };
}

function layoutOf(document: HmmCase, mesh: Mesh, materials: Materials): Layout {
  const { zone } = document.macro.fracture ?? {};
  const names = mesh.regionNames ?? [BASE_REGION];
  if (mesh.cells.nodes.length !== 3 * countOf(mesh.cells))
    throw new InputError("Fracture needs a mesh of linear triangles.", { path: ["macro", "mesh"] });
  if (zone !== undefined && !names.includes(zone))
    throw new InputError(`The part has no region named "${zone}". ${suggest(zone, names)}`, pathTo("zone"));
  const kinds = Uint8Array.from(materials.ofCells(mesh), (material, triangle) => {
    if (material > 0 && !document.materials![material - 1].plain) {
      const problem = "A part that breaks has one kind of grains, so its other materials must be plain.";
      throw new InputError(problem, { path: ["materials", material - 1] });
    }
    return material === 0 && (zone === undefined || names[mesh.regions?.[triangle] ?? 0] === zone) ? CELLED : LINEAR;
  });
  if (kinds.includes(CELLED)) return { mesh, kinds };
  throw new InputError(
    "No element is left for the grains: other regions or plain materials cover them.",
    pathTo("zone"),
  );
}

/** The stiffness of the first phase, in its own axes. */
function grainStiffness(document: HmmCase): Matrix {
  const [phase] = document.phases;
  if (!phase || phase.void || phase.cell)
    throw new InputError('The grains are of the first phase. Give it "E" and "nu", or "stiffness".', {
      path: ["phases"],
    });
  const micro = { kind: "shapes" as const, background: 0, shapes: [], aperiodic: false };
  const medium = buildMedium({ ...document, micro, phases: [phase], resolution: 1 });
  if (medium.dependence.some(({ slow }) => slow))
    throw new InputError("The grains' constants cannot depend on x.", { path: ["phases", 0] });
  const entries = tensorsOfMedium(medium, [0, 0], 1);
  return matrixOf(3, 3, (i, j) => entries[3 * i + j]);
}

/** E of the nearest isotropic material. */
function youngsModulus(physics: Physics, own: Matrix): number {
  const [bulk, shear] = nearestIsotropic(physics, own);
  return physics.plane === "stress" ? (4 * bulk * shear) / (bulk + shear) : (shear * (3 * bulk - shear)) / bulk;
}

function sitesOf({ sites, grainSize, seed }: Settings, bounds: Bounds): Point[] {
  if (!sites) {
    const [columns, rows] = latticeOf(bounds, grainSize);
    if (columns * rows <= MAX_GRAINS) return jitteredSites(bounds, grainSize, seed);
    const problem = `That makes ${grouped(columns * rows)} grains, and the limit is ${grouped(MAX_GRAINS)}.`;
    throw new InputError(`${problem} Take larger grains, or a smaller "zone".`, pathTo("grainSize"));
  }
  const same = coincidentPoints(Float64Array.from(sites.flat()), 2, 1e-3 * grainSize);
  sites.forEach((site, index) => {
    if (same.find(index) !== index)
      throw new InputError(`Two sites lie at ${briefPoint(site)}.`, pathTo("sites", index));
    if (site.some((value, axis) => value < bounds.min[axis] || value > bounds.max[axis]))
      throw new InputError(`${briefPoint(site)} is outside the box round the zone.`, pathTo("sites", index));
  });
  return sites;
}

function pinsOf({ pins = [] }: Settings, mesh: Mesh): Pin[] {
  return pins.map(({ at, along }, index) => {
    const gapTo = (node: number): number => distance(nodeAt(mesh, node), at);
    const { nodes } = mesh.facets;
    const nearest = nodes.reduce((best, node, place) => (gapTo(node) < gapTo(nodes[best]) ? place : best), 0);
    if (gapTo(nodes[nearest]) > distance(nodeAt(mesh, nodes[nearest]), nodeAt(mesh, nodes[nearest ^ 1])))
      throw new InputError(
        `A pin holds a node of the boundary, and none is near ${briefPoint(at)}.`,
        pathTo("pins", index),
      );
    return { node: nodes[nearest], axes: Array.from(along, (axis) => "xy".indexOf(axis)) };
  });
}

function checkedLoading(document: HmmCase, mesh: Mesh, pins: readonly Pin[]): Loading {
  const space = new Space(mesh, physicsOf(document));
  const loading = loadingOf(space, document.macro);
  const { fixed, prescribed } = loading;
  for (const { node, axes } of pins) for (const axis of axes) fixed[2 * node + axis] = 1;
  checkSupports(space, fixed);
  const place = { path: ["macro", "boundary"] };
  const [pull, stroke] = [pullOf(loading), strokeOf(loading)];
  if ([pull, stroke].some((size) => size !== 0 && !(size > 1 / LOAD_RANGE && size < LOAD_RANGE)))
    throw new InputError(
      "The loads are too large or too small to compute with. Only their ratios matter, so take them near 1.",
      place,
    );
  if (pull > 0 || !movesRigidly(mesh, loading)) return loading;
  if (prescribed.some(Boolean))
    throw new InputError(
      "The supports move as one body, so nothing strains the part. Hold one edge and move another.",
      place,
    );
  throw new InputError("Nothing loads the part. Pull on an edge, or move a support.", place);
}

function checkFineness({ method, compare, threshold, divisions, cellGrains }: Settings, grains: number): void {
  if ((cellGrains * divisions) ** 2 > MAX_FINENESS.cell)
    throw new InputError(
      "The cell would be too large. Take fewer grains in it, or fewer divisions.",
      pathTo("cellGrains"),
    );
  if ((method === "direct" || compare || threshold === 0) && grains * divisions ** 2 > MAX_FINENESS.direct) {
    const most = grouped(MAX_FINENESS.direct / divisions ** 2);
    const problem = `A direct run with ${divisions} divisions may have ${most} grains, not ${grouped(grains)}.`;
    throw new InputError(`${problem} Take larger grains, or run only the adaptive method.`, pathTo("grainSize"));
  }
}

/** The same cell serves every triangle. Its grains are of the part's size, but are drawn apart from them. */
function cellOf(arena: Arena, settings: Settings, own: Matrix, law: CohesiveLaw): GrainCell {
  const { cellGrains, grainSize, seed, divisions } = settings;
  const side = cellGrains * grainSize;
  const bounds = { min: [0, 0], max: [side, side] };
  const crystal = polycrystalOf(jitteredSites(bounds, grainSize, seed, 2), bounds, seed, 3);
  return new GrainCell(arena, new Grains(crystal, own), side, divisions, law);
}

export function setupOf(document: HmmCase, arena: Arena): Setup {
  const given = Object.entries(document.macro.fracture ?? {}).filter(([, value]) => value !== undefined);
  const keys: FractureKeys = Object.fromEntries(given);
  const physics = physicsOf(document);
  const mesh = meshOfCase({ ...document, macro: { ...document.macro, element: "P1" } });
  const materials = new Materials(document, arena);
  const layout = layoutOf(document, mesh, materials);
  const area = areaOfKind(layout, CELLED);
  const bounds = boundsOf(trianglesOfKind(layout, CELLED).flatMap((triangle) => cornersOfTriangle(mesh, triangle)));
  const boxArea = (bounds.max[0] - bounds.min[0]) * (bounds.max[1] - bounds.min[1]);

  const own = grainStiffness(document);
  const E = youngsModulus(physics, own);
  const { grainSize = Math.sqrt(keys.sites ? boxArea / keys.sites.length : area / DEFAULT_GRAINS) } = keys;
  const { strength = (TABLE.strength * E) / TABLE.E } = keys;
  const { energy = ((TABLE.energy * grainSize) / TABLE.grainSize) * (strength / TABLE.strength) ** 2 * (TABLE.E / E) } =
    keys;
  const threshold = Number((TABLE_THRESHOLD * (strength / TABLE.strength) * (TABLE.E / E)).toPrecision(3));
  const settings: Settings = {
    ...FRACTURE_DEFAULTS,
    smallest: grainSize,
    threshold,
    ...keys,
    grainSize,
    strength,
    energy,
  };

  checkConstants(settings, E);

  const pins = pinsOf(settings, mesh);
  const loading = checkedLoading(document, mesh, pins);
  const sites = sitesOf(settings, bounds);
  const grains = Math.max(1, Math.round((sites.length * area) / boxArea));
  checkFineness(settings, grains);

  const [isotropic, moduli] = [isotropicLaw(physics), Float64Array.from(nearestIsotropic(physics, own))];
  const mean = weightedSum(isotropic.basis, moduli).flat();
  const tensors = filled(mesh.regionNames?.length ?? 1, mean);
  for (const [triangle, material] of materials.ofCells(mesh).entries()) {
    const region = mesh.regions?.[triangle] ?? 0;
    if (material === 0 || tensors[region] !== mean) continue;
    if (materials.get(material).medium.dependence.some(({ slow }) => slow))
      throw new InputError("In a part that breaks, constants cannot depend on x.", {
        path: ["materials", material - 1],
      });
    tensors[region] = materials.tensorAt(material, [0, 0]).tensor.flat();
  }
  const law = new CohesiveLaw(settings);
  const numbered = numberedConditions(mesh, document.macro);
  const specimen: Specimen = {
    kinematics: physics,
    grains: new Grains(polycrystalOf(sites, bounds, settings.seed), own),
    law,
    cell: cellOf(arena, settings, own, law),
    divisions: settings.divisions,
    skip: settings.skip,
    conditions: numbered.conditions,
    pins,
    tensors,
  };
  const locking = lockingWarning("The grains' elements", bulkOverShearOf(physics, isotropic, moduli));
  const warnings = [...loading.warnings, ...doubtsAbout(settings, E, grains), ...(locking ? [locking] : [])];
  return { settings, mesh, layout: { ...layout, mesh: numbered.mesh }, specimen, loading, grains, warnings };
}
