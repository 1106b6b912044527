// The cell study as the convergence study sees it. It asks the micro model alone, so any model will do.
import { range } from "../../base/arrays.ts";
import { linearFieldOf } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import { connectivityOf, type Mesh, nodeCountOf } from "../../geometry/mesh.ts";
import { boxLattice } from "../../geometry/meshers/box.ts";
import { identity } from "../../linalg/dense.ts";
import { physicsOf, tensorsOfModuli } from "../../materials/laws.ts";
import { buildModel } from "../../micro/build-model.ts";
import type { OpenMesh } from "../../micro/mesh/mesh-response.ts";
import { linearField } from "../../micro/mesh/solve-mesh.ts";
import type { OpenBox } from "../../micro/model.ts";
import { depthOf, scaledResolution } from "../../micro/nested/levels.ts";
import { cellMeans } from "../converge/cell-means.ts";
import {
  LEVEL_TOLERANCE,
  microCause,
  microCells,
  microDegreeOf,
  microName,
  microSize,
  nearestMicro,
  refinedMaterial,
  refuseLevel,
} from "../converge/micro-levels.ts";
import { factorAt, leadName, leadOf, nearestLead } from "../converge/nested-levels.ts";
import type { Level, Refinable, Solution } from "../converge/refinable.ts";
import type { RunContext } from "../study.ts";
import type { CellCase } from "./schema.ts";
import { cellSeconds, poseCell, type PosedCell } from "./solve.ts";

/** Per unit strain, the linear field plus its corrector. `h` is given where the mesher did not quite keep to it. */
type Fields = Pick<Solution, "mesh" | "tensors"> & { fields: Float64Array[]; h?: number };

function onGrid({ operator, solution }: OpenBox, { medium, at }: PosedCell): Fields {
  const { physics, law } = medium;
  const { origin, size, cells } = operator.box;
  const { points, cubes } = boxLattice(origin, size, cells);
  const centres = size.map((side, axis) =>
    Float64Array.from(cubes, ([first]) => points[first][axis] + side / cells[axis] / 2),
  );
  const moduli = medium.moduliAt(
    centres,
    at.map((x) => new Float64Array(cubes.length).fill(x)),
  );
  const solid = range(cubes.length).filter((cube) => moduli[0][cube] > 0);
  const ofSolid = moduli.map((values) => values.filter((_, cube) => moduli[0][cube] > 0));
  const tensors = Float32Array.from(tensorsOfModuli(law, ofSolid));
  const mesh: Mesh = {
    dimension: physics.dimension,
    coordinates: Float64Array.from(points.flat()),
    cells: connectivityOf(solid.map((cube) => cubes[cube])),
    facets: connectivityOf([]),
    boundaries: new Map(),
  };
  const fields = solution.correctors().map((corrector, j) => {
    const linear = linearField(physics, linearFieldOf(physics, identity(physics.size)[j]), mesh.coordinates);
    return linear.map((value, entry) => value + corrector[entry]);
  });
  return { mesh, tensors, fields };
}

function onMesh({ problem, solution }: OpenMesh, { medium }: PosedCell): Fields {
  const { cell, kinematics, rule, laws, lawAt } = problem;
  const { tensors, size } = cellMeans(new Space(cell.mesh, kinematics), rule, laws, lawAt);
  const h = medium.meshable && size / Math.max(...medium.period);
  return { mesh: cell.mesh, tensors, fields: solution.fields, h };
}

/** Cells of one phase or grain have the same tensor, and regions are numbered by that. */
function phasesOf(tensors: Float32Array, entries: number): Int32Array {
  const marks = new Float32Array(tensors.length / entries).map(
    (_, cell) => tensors[cell * entries] + 0.618 * tensors[(cell + 1) * entries - 1],
  );
  const numbers = new Map([...new Set(marks)].toSorted((a, b) => a - b).map((mark, number) => [mark, number]));
  return Int32Array.from(marks, (mark) => numbers.get(mark)!);
}

/** By node, then load, then component, with each field about zero. */
function interleaved(fields: readonly Float64Array[], nodes: number): Float64Array {
  const m = fields[0].length / nodes;
  const u = new Float64Array(fields.length * nodes * m);
  fields.forEach((field, load) => {
    for (let c = 0; c < m; c++) {
      let mean = 0;
      for (let node = 0; node < nodes; node++) mean += field[node * m + c] / nodes;
      for (let node = 0; node < nodes; node++) u[(node * fields.length + load) * m + c] = field[node * m + c] - mean;
    }
  });
  return u;
}

async function solveLevel(document: CellCase, level: Level, context: RunContext): Promise<Solution> {
  const { arena } = context;
  // A random field is drawn anew at another resolution, so its pixels are kept and cut finer.
  const random = document.micro.kind === "random";
  const degree = level.q === microDegreeOf(document) ? undefined : level.q;
  const posed = poseCell(random ? document : { ...document, ...refinedMaterial(document, level, degree) });
  const { medium, at } = posed;
  const counting = medium.nest && (await import("../hmm/nested/run.ts")).counting;
  const { forecast } = counting?.({ ...posed.document, study: "cell" }, context).context ?? context;
  const lead = leadOf([document], level);
  const elements = random ? Math.round(level.micro * Math.max(...medium.resolution)) : undefined;
  forecast(2 * cellSeconds(posed) * (random ? level.micro ** document.dimension : 1));
  const sampling = { size: 1, method: { kind: document.coupling }, frozen: true, aligned: true, elements };
  const model = buildModel(arena, medium, sampling, 1, Math.min(document.tolerance, LEVEL_TOLERANCE));
  const open = model.open(at);
  const { mesh, tensors, fields, h } = "operator" in open ? onGrid(open, posed) : onMesh(open, posed);
  const { tensor, converged, warnings } = open.solution;
  return {
    mesh: { ...mesh, regions: medium.rasterAt && phasesOf(tensors, medium.physics.size ** 2) },
    physics: document.physics,
    u: interleaved(fields, nodeCountOf(mesh)),
    loads: fields.length,
    tensors,
    h: lead ? 1 / scaledResolution(lead, level.micro) : (h ?? microSize(document, level.micro)),
    tensor,
    readings: {},
    converged,
    warnings: [...medium.warnings, ...warnings],
  };
}

export function refinable(document: CellCase): Refinable {
  const { size, components, dimension } = physicsOf(document);
  return {
    scale: "micro",
    own: { macro: 1, micro: 1, p: 1, q: microDegreeOf(document) },
    depth: depthOf(document),
    floating: true,
    readings: {},
    nearest(level) {
      if (document.micro.kind === "random" && !Number.isInteger(level.micro))
        refuseLevel("The pixels of a random field can only be cut into a whole number of elements.", "micro");
      const lead = leadOf([document], level);
      return { ...level, micro: lead ? nearestLead(lead, level.micro) : nearestMicro(document, level) };
    },
    meshName(_, level) {
      const lead = leadOf([document], level);
      return lead ? leadName(level, lead) : microName(document, level.micro);
    },
    unknowns: (level) => microCells(document, factorAt(level, 1)) * level.q ** dimension * size * components,
    solve: (level, context) => solveLevel(document, level, context),
    causes: { micro: microCause(document) },
  };
}
