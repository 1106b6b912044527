import { filled, product, range } from "../../base/arrays.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import { Space } from "../../fem/space.ts";
import { elevated } from "../../geometry/elevated.ts";
import { centreOf, countOf, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { boxMesh } from "../../geometry/meshers/box.ts";
import { tensorsOfModuli } from "../../materials/laws.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { Box, Medium } from "../medium/medium.ts";
import { type CellMesh, solidMesh } from "../mesh/cell-mesh.ts";
import { MeshModel } from "../mesh/mesh-model.ts";
import type { MeshedCell } from "../mesh/meshed-cell.ts";
import { raisedSeconds } from "../mesh/raised-grid.ts";

/** The moduli at some places of the cell, with x held at one point. */
export function moduliOver(medium: Medium, y: readonly Float64Array[], x: readonly number[]): Float64Array[] {
  return medium.moduliAt(
    y,
    x.map((coordinate) => new Float64Array(y[0].length).fill(coordinate)),
  );
}

function byAxis(points: readonly (readonly number[])[]): Float64Array[] {
  return points[0].map((_, axis) => Float64Array.from(points, (point) => point[axis]));
}

/**
 * The cell on a box's grid cut into triangles or tetrahedra, with the material at the points of their stiffness rule: at
 * degree 1, the barycentre. Its voids must be the same for every x.
 */
export class SimplexModel extends MeshModel {
  private readonly box: Box;
  private meshed: { cell: CellMesh; places: Float64Array[] } | undefined;

  constructor(medium: Medium, box: Box, coupling: Coupling, tolerance: number) {
    super(medium, coupling, tolerance);
    this.box = box;
  }

  override forecast(): { seconds: number; elements: readonly number[] } {
    return { seconds: raisedSeconds(this.medium, this.box.cells), elements: this.box.cells };
  }

  /** The mesh, and the fast variable at each of its quadrature points. */
  meshAt(x: readonly number[]): { cell: CellMesh; places: Float64Array[] } {
    if (this.meshed) return this.meshed;
    const { medium } = this;
    const { origin, size, cells } = this.box;
    const whole = boxMesh(origin, size, cells, true);
    const all = range(countOf(whole.cells)).map((cell) => nodesOf(whole.cells, cell));
    const [first] = moduliOver(medium, byAxis(all.map((nodes) => centreOf(whole, nodes))), x);
    const solid = all.filter((_, cell) => first[cell] > 0);
    const linear =
      solid.length === all.length
        ? { ...whole, regions: new Int32Array(all.length) }
        : solidMesh(
            range(nodeCountOf(whole)).map((node) => nodeAt(whole, node)),
            solid.map((nodes) => [...nodes]),
            filled(solid.length, 0),
          );
    const mesh = elevated(linear, medium.degree ?? 1);
    const places: number[][] = size.map(() => []);
    new Space(mesh, medium.physics).forEachCell(stiffnessRule, ({ values }) =>
      values.x.forEach((coordinate, at) => places[at % size.length].push(coordinate)),
    );
    const cell = { mesh, period: size, gap: 1e-9 * Math.min(...size), warnings: [] };
    return (this.meshed = { cell, places: places.map((along) => Float64Array.from(along)) });
  }

  protected override problemAt(x: readonly number[]): MeshedCell {
    const { medium, box } = this;
    const { cell, places } = this.meshAt(x);
    const moduli = moduliOver(medium, places, x);
    const perCell = places[0].length / countOf(cell.mesh.cells);
    const share = 1 / (perCell * product(box.cells) * [1, 2, 6][box.cells.length - 1]);
    return {
      cell,
      kinematics: medium.physics,
      rule: stiffnessRule,
      laws: tensorsOfModuli(medium.law, moduli),
      lawAt: (_, point) => point,
      phaseOf: [0],
      fractions: [],
      composition: { shares: filled(places[0].length, share), moduli: moduli.map((values) => Array.from(values)) },
    };
  }
}
