// One cell, solved on its grid or on its own mesh.
import { filled } from "../../base/arrays.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { countOf, nodeCountOf, smallestAngle } from "../../geometry/mesh.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Composition } from "../../materials/bounds.ts";
import { localResponse, meanWorks } from "../../micro/box/local-response.ts";
import { BoxOperator } from "../../micro/box/operator.ts";
import { ClassicalEstimator } from "../../micro/classical/estimator.ts";
import { demandsOf } from "../../micro/demands.ts";
import type { Estimate, Monitor } from "../../micro/estimator.ts";
import { buildMedium, perAxis } from "../../micro/medium/build.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import { cornerMesh } from "../../micro/mesh/cell-mesh.ts";
import { MeshModel } from "../../micro/mesh/mesh-model.ts";
import { meanMeshWorks } from "../../micro/mesh/mesh-response.ts";
import { isMeshed, type MeshedCell, meshedSeconds, plainGridWarnings } from "../../micro/mesh/meshed-cell.ts";
import { raisedSeconds } from "../../micro/mesh/raised-grid.ts";
import { RaisedModel } from "../../micro/mesh/raised-model.ts";
import { boxFields, meshFields } from "../fields.ts";
import type { BoxFields } from "../result.ts";
import type { CellCase } from "./schema.ts";

const LEAST_TOLERANCE = 1e-12;

export interface MeshValues {
  cells: number;
  nodes: number;
  degree: number;
  /** In degrees; in 2D. */
  smallestAngle?: number;
}

export interface SolvedCell extends Estimate {
  /** Along each axis of the grid; for a mesh, their number. */
  elements: number[];
  fractions?: number[];
  mesh?: MeshValues;
  problem?: MeshedCell;
  composition(): Composition;
  /** If the solid has a thermal expansion: the mean stress that one degree takes away from the held cell. */
  thermalStress?(): number[];
  fields(strain: readonly number[]): BoxFields;
}

/** A cell case with its medium and its slow position. */
export interface PosedCell {
  document: CellCase;
  medium: Medium;
  at: number[];
}

/** Whether its grid has a higher degree, or is cut into triangles. */
function isRaised({ degree, nest }: Medium): boolean {
  return Boolean(degree ?? nest?.onTriangles);
}

/** Whether the cell is solved on a general mesh, and not by the grid's solver. */
export function needsMesh(medium: Medium): boolean {
  return isRaised(medium) || isMeshed(medium);
}

export function poseCell(document: CellCase): PosedCell {
  const medium = buildMedium(document);
  return { document, medium, at: perAxis(document.at ?? filled(document.dimension, 0), document.dimension, ["at"]) };
}

/** The expansion follows the correctors' error, and not its square as the tensor does. */
function toleranceOf({ document: { tolerance }, medium }: PosedCell): number {
  return medium.expansionAt ? Math.min(tolerance, Math.max(tolerance ** 2, LEAST_TOLERANCE)) : tolerance;
}

export function cellSeconds({ medium, at }: PosedCell): number {
  const finer = medium.nest?.finerSeconds(at) ?? 0;
  if (isRaised(medium)) return finer + raisedSeconds(medium, medium.resolution);
  return finer + (isMeshed(medium) ? meshedSeconds(medium, at) : demandsOf(medium, medium.resolution).seconds);
}

function meshValues({ cell: { mesh }, grid }: MeshedCell): MeshValues {
  const { dimension, cells } = mesh;
  return {
    cells: countOf(cells),
    nodes: nodeCountOf(mesh),
    degree: cellTypeOf(dimension, cells.start[1])!.degree ?? 1,
    ...(dimension === 2 && !grid && { smallestAngle: smallestAngle(cornerMesh(mesh)) }),
  };
}

function fractionsOf({ document, medium, at }: PosedCell): number[] | undefined {
  const raster = medium.rasterAt?.(at);
  return raster && phaseFractions(raster, document.phases.length);
}

function solveOnMesh(posed: PosedCell, monitor?: Monitor, cells = posed.medium.resolution): SolvedCell {
  const { document, medium, at } = posed;
  const { coupling } = document;
  const window = { box: { origin: filled(cells.length, 0), size: medium.period, cells }, slow: { at, slope: 0 } };
  const windows = { keyAt: () => "", windowAt: () => window };
  const tolerance = toleranceOf(posed);
  const model =
    medium.nest?.onTriangles?.(windows, coupling, tolerance) ??
    (medium.degree
      ? new RaisedModel(medium, windows, coupling, tolerance)
      : new MeshModel(medium, coupling, tolerance));
  const open = model.open(at, monitor);
  const { problem, solution } = open;
  const { expansions, grid } = problem;
  const mesh = meshValues(problem);
  return {
    ...solution,
    elements: grid ? [...cells] : [mesh.cells],
    fractions: grid ? fractionsOf(posed) : problem.fractions,
    mesh,
    problem,
    composition: () => problem.composition,
    thermalStress: expansions && (() => meanMeshWorks(open, expansions())),
    fields: (strain) => meshFields(open, strain),
  };
}

/** A cell on its grid, assembled, with its loads still to be solved for. */
export class GridCell {
  readonly estimator: ClassicalEstimator;
  readonly loadCount: number;
  private readonly posed: PosedCell;
  private readonly operator: BoxOperator;

  /** `cells` may cut the medium's own elements finer. */
  constructor(arena: Arena, posed: PosedCell, cells = posed.medium.resolution) {
    const { document, medium, at } = posed;
    this.posed = posed;
    this.operator = new BoxOperator(arena, medium, medium.period, cells);
    this.estimator = new ClassicalEstimator(arena, this.operator, document.coupling, {
      direct: document.solver === "direct",
    });
    this.operator.assemble(filled(cells.length, 0), { at, slope: 0 });
    this.loadCount = this.estimator.begin(toleranceOf(posed));
  }

  finish(monitor?: Monitor): SolvedCell {
    const { operator } = this;
    const { medium, at } = this.posed;
    const solution = this.estimator.finish(monitor);
    const { expansionAt } = medium;
    return {
      ...solution,
      warnings: [...plainGridWarnings(medium), ...solution.warnings],
      elements: [...operator.box.cells],
      fractions: fractionsOf(this.posed),
      composition: () => operator.composition(),
      thermalStress: expansionAt && (() => meanWorks(operator, solution.correctors(), (y) => expansionAt(y, at))),
      fields: (strain) => boxFields(medium.physics, localResponse(operator, solution.correctors(), strain), strain),
    };
  }
}

/** On this thread. The fields can be had while the arena lasts. */
export function solveCell(arena: Arena, posed: PosedCell, monitor?: Monitor, cells?: number[]): SolvedCell {
  if (posed.medium.nest) posed.medium.nest.monitor = monitor;
  return needsMesh(posed.medium)
    ? solveOnMesh(posed, monitor, cells)
    : new GridCell(arena, posed, cells).finish(monitor);
}
