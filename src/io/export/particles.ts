// The models of a run on concrete, at its last frame.
import { strToU8, zipSync } from "fflate";
import { range } from "../../base/arrays.ts";
import type { ConcretePictures, HexahedraPicture, ParticlePicture } from "../../studies/concrete/picture.ts";
import type { Field } from "../../studies/result.ts";
import { csvOf } from "../csv.ts";
import { ARCHIVE_DATE } from "./dat.ts";
import type { DataArray } from "./sheet.ts";
import { writeGrid } from "./vtk.ts";

const VTK_TYPES = { vertex: 1, line: 3, triangle: 5, hexahedron: 12 };
/** VTK goes round each face, where the pictures number corners with x fastest. */
const ROUND_THE_FACES = [0, 1, 3, 2, 4, 5, 7, 6];

function lastOf({ id, on, values, frames }: Field, components = 1): DataArray {
  return { name: id, on, values: frames?.at(-1) ?? values, components };
}

function displacementOf({ displacement }: ParticlePicture | HexahedraPicture): DataArray[] {
  return displacement ? [{ ...lastOf(displacement, 3), name: "displacement", on: "nodes" }] : [];
}

function gridOf(
  points: Float32Array,
  nodes: Int32Array,
  kind: keyof typeof VTK_TYPES,
  arrays: DataArray[],
  label: string,
): string {
  const each = { vertex: 1, line: 2, triangle: 3, hexahedron: 8 }[kind];
  const count = nodes.length / each;
  const cells = { nodes, start: Int32Array.from(range(count + 1), (cell) => each * cell) };
  return writeGrid(points, cells, new Int32Array(count).fill(VTK_TYPES[kind]), arrays, [
    `${label}. Lengths are in mm.`,
  ]);
}

function particleFiles(picture: ParticlePicture): Record<string, string> {
  const { label, fields } = picture;
  const { centres, radii, contacts, facets } = picture.geometry;
  const fieldsOn = (place: Field["on"]): DataArray[] =>
    fields.filter(({ on }) => on === place).map((own) => lastOf(own));
  const diameters: DataArray = { name: "diameter", on: "nodes", values: radii.map((own) => 2 * own), components: 1 };
  const solid = Int32Array.from(range(radii.length).filter((node) => radii[node] > 0));
  const moving = displacementOf(picture);
  return {
    particles: gridOf(centres, solid, "vertex", [diameters, ...fieldsOn("nodes"), ...moving], label),
    ...(facets
      ? { facets: gridOf(facets, Int32Array.from(range(facets.length / 3)), "triangle", fieldsOn("cells"), label) }
      : contacts && { struts: gridOf(centres, contacts, "line", [...fieldsOn("cells"), ...moving], label) }),
  };
}

function hexahedraFile(picture: HexahedraPicture): string {
  const { geometry, attachedAt, fields, label } = picture;
  const nodes = geometry.cells.map((_, at) => geometry.cells[at - (at % 8) + ROUND_THE_FACES[at % 8]]);
  const attached: DataArray = { name: "rve_from_frame", on: "cells", values: attachedAt, components: 1 };
  const arrays = [attached, ...fields.map((own) => lastOf(own)), ...displacementOf(picture)];
  return gridOf(geometry.nodes, nodes, "hexahedron", arrays, label);
}

export function particlesToVtk({ particles, hexahedra = [] }: ConcretePictures): Uint8Array {
  const stem = ({ id }: { id: string }): string => id.replace(/[^\w.]+/g, "-");
  const files = [
    ...hexahedra.map((own) => [`${stem(own)}-hexahedra`, hexahedraFile(own)]),
    ...particles.flatMap((own) =>
      Object.entries(particleFiles(own)).map(([part, text]) => [`${stem(own)}-${part}`, text]),
    ),
  ];
  return zipSync(Object.fromEntries(files.map(([name, text]) => [`${name}.vtu`, strToU8(text)])), {
    mtime: ARCHIVE_DATE,
  });
}

/** Models that share their particles are listed once, under the first of them. */
export function particlesToCsv({ particles }: ConcretePictures): string {
  const distinct = particles.filter(
    ({ geometry }, at) => particles.findIndex((own) => own.geometry === geometry) === at,
  );
  const rows = distinct.flatMap(({ label, geometry: { centres, radii } }) =>
    range(radii.length)
      .filter((node) => radii[node] > 0)
      .map((node) => [
        label,
        ...[...centres.subarray(3 * node, 3 * node + 3), 2 * radii[node]].map((value) => Number(value.toPrecision(7))),
      ]),
  );
  return csvOf([["Model", "x", "y", "z", "Diameter"], ...rows]);
}
