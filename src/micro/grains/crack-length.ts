// Which boundaries make up a crack. Under a nearly uniform stress many pass their peak traction, and most close again.
import { extent } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { coincidentPoints } from "../../geometry/coincident.ts";
import type { GrainMesh } from "../../geometry/grains/grain-mesh.ts";
import type { Joints } from "./joints.ts";

/** The ends of two elements meet if they are within this share of the shortest element. */
const MEETING = 1e-3;
/** A point that has dissipated this share of G_c is part of a crack. */
const SPENT = 0.5;

export class CrackRuler {
  private readonly joints: Joints;
  /** By Gauss point, the vertex at its end of the element. All points that meet there have the same number. */
  private readonly vertices: Int32Array;

  constructor(joints: Joints, { interfaces, points }: GrainMesh) {
    const ends = Float64Array.from(interfaces.flatMap(({ nodes }) => [...points[nodes[0]], ...points[nodes[1]]]));
    const meeting = coincidentPoints(ends, 2, MEETING * extent(joints.lengths)[0]);
    this.joints = joints;
    this.vertices = new Int32Array(joints.count).map((_, point) => meeting.find(point));
  }

  /** Of the connected stretches that are past their peak traction, the length of those that hold a spent point. */
  lengthAt(kappa: Float64Array): number {
    const { vertices } = this;
    const { count, lengths, law } = this.joints;
    const spent = SPENT * law.dissipated(law.finalOpening);
    const softened: number[] = [];
    const stretches = new DisjointSets(count);
    for (let point = 0; point < count; point++) {
      if (kappa[point] <= law.peakOpening) continue;
      softened.push(point);
      if (kappa[point ^ 1] > law.peakOpening) stretches.join(vertices[point], vertices[point ^ 1]);
    }
    const stretchOf = (point: number): number => stretches.find(vertices[point]);
    const cracks = new Set(softened.filter((point) => law.dissipated(kappa[point]) > spent).map(stretchOf));
    return softened.reduce((total, point) => total + (cracks.has(stretchOf(point)) ? lengths[point] : 0), 0);
  }
}
