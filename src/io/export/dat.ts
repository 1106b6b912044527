import { strToU8, zipSync } from "fflate";
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { linearised } from "../../geometry/linearised.ts";
import { countOf, type Mesh, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { type BoundaryCondition, facetsOf } from "../../macro/conditions.ts";

/** A fixed date keeps the archive the same on every run. */
export const ARCHIVE_DATE = new Date(2000, 0, 1);

function linesOf(rows: number[][]): Uint8Array {
  return strToU8(rows.map((row) => `${row.join(" ")}\n`).join(""));
}

/**
 * The five files in a zip. Held boundaries go to Dirichlet.dat and loaded ones to Neumann.dat, as lists of nodes; where
 * such a list would take in a further facet, as the facets themselves.
 */
export function writeDat(mesh: Mesh, conditions: readonly BoundaryCondition[]): Uint8Array {
  if (mesh.degree && mesh.dimension > 1) return writeDat(linearised(mesh).mesh, conditions);
  const cells = range(countOf(mesh.cells)).map((cell) => Array.from(nodesOf(mesh.cells, cell), (node) => node + 1));
  if (cells.some(({ length }) => length > 4)) {
    throw new InputError(
      "The .dat files hold triangles, quads and tetrahedra, and this mesh has hexahedra. Export it as Gmsh or .vtu.",
    );
  }
  const facets = range(countOf(mesh.facets)).map((facet) =>
    Array.from(nodesOf(mesh.facets, facet), (node) => node + 1),
  );
  const boundaryOf = (held: boolean): number[][] => {
    const chosen = new Set(
      conditions.flatMap((condition, index) =>
        condition.periodic === undefined && (condition.value !== undefined) === held
          ? facetsOf(mesh, condition, ["macro", "boundary", index])
          : [],
      ),
    );
    const nodes = new Set([...chosen].flatMap((facet) => facets[facet]));
    const exact = facets.every((own, facet) => chosen.has(facet) || !own.every((node) => nodes.has(node)));
    return exact
      ? [...nodes].toSorted((a, b) => a - b).map((node) => [node])
      : Array.from(chosen, (facet) => facets[facet]);
  };
  const tables = {
    "Coordinates.dat": range(nodeCountOf(mesh)).map((node) => nodeAt(mesh, node)),
    "Elements3.dat": cells.filter(({ length }) => length === 3),
    "Elements4.dat": cells.filter(({ length }) => length === 4),
    "Dirichlet.dat": boundaryOf(true),
    "Neumann.dat": boundaryOf(false),
  };
  return zipSync(Object.fromEntries(Object.entries(tables).map(([name, rows]) => [name, linesOf(rows)])), {
    mtime: ARCHIVE_DATE,
  });
}
