// Reads the indicators off a converged part, and decides how its meshes must change (§4.3-4.5).
import { extent, range } from "../../base/arrays.ts";
import { between, distance, distanceToSegment, edgesOf, type Point } from "../../geometry/polygon.ts";
import type { CoupledPart } from "./coupled-part.ts";
import {
  type DiscretisationError,
  discretisationError,
  markedTriangles,
  secondGradients,
  strainsOf,
} from "./indicators.ts";
import { CELLED, RESOLVED } from "./kinds.ts";
import { cornersOfTriangle, type Layout } from "./layout.ts";
import { refined } from "./refinement.ts";

/** When the region must grow, it also takes the triangles that are this near to asking for it, so that it grows less often. */
const NEARLY = 0.75;

export interface Limits {
  /** Of e_h. Without it nothing is resolved. */
  threshold?: number;
  /** η̄ */
  meshError: number;
  smallest: number;
  /** The distance from a crack within which everything is resolved. */
  margin: number;
}

/** Its lists run by coarse triangle, and are 0 where there is no cell. */
export interface Survey {
  displacement: Float64Array;
  strain: Float64Array;
  stress: Float64Array;
  error: DiscretisationError;
  /** e_h */
  indicator: Float64Array;
}

export interface Change {
  kind: "refine" | "zoom";
  cause: "estimate" | "indicator" | "unstable" | "crack";
  marked: number;
  layout: Layout;
  /** Of a refinement: by new triangle its old one, and by new node the two that it lies between. */
  parents?: Int32Array;
  halved?: [number, number][];
}

export function surveyOf(part: CoupledPart): Survey {
  const { mesh, kinds } = part.coupling.layout;
  const groups = Int8Array.from(kinds, (kind) => (kind === CELLED ? 0 : -1));
  const displacement = part.coarseDisplacements();
  const strain = strainsOf(mesh, displacement);
  const stress = new Float64Array(strain.length);
  part.celled.forEach((triangle, cell) =>
    stress.set(part.response.stress.subarray(3 * cell, 3 * cell + 3), 3 * triangle),
  );
  const indicator = secondGradients(mesh, displacement, groups).map((norm) => part.specimen.cell.side * norm);
  return { displacement, strain, stress, error: discretisationError(mesh, strain, stress, groups), indicator };
}

/** After a step that has failed: the triangles whose cells were unstable in its last iteration, or have a crack. */
export function falteringTriangles({ celled, cells, joints: { law } }: CoupledPart): number[] {
  return celled.filter((_, cell) => cells.unstable[cell] || cells.states[cell].damage > law.crackDamage);
}

export function zoomedIn({ mesh, kinds }: Layout, triangles: readonly number[], cause: Change["cause"]): Change {
  const next = kinds.slice();
  for (const triangle of triangles) next[triangle] = RESOLVED;
  const marked = new Set(triangles).size;
  return { kind: "zoom", cause, marked, layout: { mesh, kinds: next } };
}

/** Watches one part, from its making until its next adaptation. */
export class Surveyor {
  private readonly part: CoupledPart;
  private readonly limits: Limits;
  /** By cell: its triangle's sides, and its distance from the nearest crack. */
  private readonly sides: [Point, Point][][];
  private readonly clearance: Float64Array;
  private readonly isCracked: Uint8Array;

  constructor(part: CoupledPart, limits: Limits) {
    this.part = part;
    this.limits = limits;
    this.sides = part.celled.map((triangle) => edgesOf(cornersOfTriangle(part.coupling.layout.mesh, triangle)));
    this.clearance = new Float64Array(part.celled.length).fill(Infinity);
    this.isCracked = new Uint8Array(part.joints.count / 2);
  }

  private measureCracks(): void {
    const { kappa, joints, coupling, cells } = this.part;
    const { interfaces, points } = coupling.fine;
    const { clearance, isCracked } = this;
    kappa.forEach((own, point) => {
      if (own <= joints.law.peakOpening || isCracked[point >> 1]) return;
      isCracked[point >> 1] = 1;
      const { nodes } = interfaces[point >> 1];
      const [x, y] = between(points[nodes[0]], points[nodes[1]], 0.5);
      this.sides.forEach((sides, cell) => {
        for (const [a, b] of sides) clearance[cell] = Math.min(clearance[cell], distanceToSegment(x, y, a, b));
      });
    });

    cells.states.forEach(({ damage }, cell) => damage > joints.law.crackDamage && (clearance[cell] = 0));
  }

  private refinement({ error }: Survey): Change | undefined {
    const { meshError, smallest } = this.limits;
    const { mesh, kinds } = this.part.coupling.layout;
    const marked = markedTriangles(error, meshError).filter((triangle) =>
      edgesOf(cornersOfTriangle(mesh, triangle)).some(([a, b]) => distance(a, b) >= 2 * smallest),
    );
    const finer = marked.length > 0 ? refined(mesh, marked, { smallest }) : undefined;
    if (!finer) return undefined;
    const { parents, halved } = finer;
    const layout = { mesh: finer.mesh, kinds: Uint8Array.from(parents, (parent) => kinds[parent]) };
    return { kind: "refine", cause: "estimate", marked: marked.length, layout, parents, halved };
  }

  private zoom({ indicator }: Survey): Change | undefined {
    const { part, clearance } = this;
    const { threshold, margin } = this.limits;
    if (threshold === undefined) return undefined;
    if (margin > 0) this.measureCracks();
    const causes = {
      unstable: part.cells.unstable.some(Boolean),
      indicator: extent(indicator)[1] > threshold,
      crack: extent(clearance)[0] < margin,
    };
    const cause = (["unstable", "indicator", "crack"] as const).find((name) => causes[name]);
    if (!cause) return undefined;
    const cells = range(part.celled.length).filter(
      (cell) =>
        part.cells.unstable[cell] ||
        indicator[part.celled[cell]] > NEARLY * threshold ||
        NEARLY * clearance[cell] < margin,
    );
    return zoomedIn(
      part.coupling.layout,
      cells.map((cell) => part.celled[cell]),
      cause,
    );
  }

  /** The mesh is refined first, so that a zoom-in takes small triangles. */
  change(survey: Survey): Change | undefined {
    return this.refinement(survey) ?? this.zoom(survey);
  }
}
