import { gzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { cellOfMesh, partOfMesh } from "../../src/io/meshes/mesh-case.ts";
import { offerOfMesh } from "../../src/io/offer.ts";
import { openFiles } from "../../src/io/open.ts";
import { startingConditions } from "../../src/io/starter-part.ts";
import { diagonal, expectClose, expectRefusal, formula, run, tensorOf } from "../support.ts";
import { ABAQUS, CONNECTIVITY, DAT, GMSH_2, GMSH_4, POINTS, VTI, VTK, vtu } from "./samples.ts";
import { bytesOf, joined, measures, named, open, packed, valuesOf } from "./support.ts";

const meshIn = (content, options = {}) => open(content, "", options).mesh;
const geometry = ({ nodes, cells }) => [nodes.flat().join(" "), cells.join(" ")];
const BOX = ["0 0 1 0 1 1 0 1 2 0 2 1", "0,1,2 0,3,2 1,4,5,2"];

test.each([GMSH_2, GMSH_4, ABAQUS])("pitfall 14: node numbers are names, with gaps and in any order (%#)", (text) => {
  expect(geometry(meshIn(text))).toEqual(BOX);
  expect(measures(meshIn(text))).toEqual({ soft: 1, hard: 1 });
});

test("pitfall 15: without groups a mesh is one phase, and what has no group is an unnamed region", () => {
  const partly = GMSH_2.replace("5 3 2 2 2", "5 3 2 0 2");
  expect(measures(meshIn(partly))).toEqual({ soft: 1, unnamed: 1 });
  expect(measures(meshIn(partly.replace(/ 2 2 1 1 /g, " 2 2 0 1 ")))).toEqual({ solid: 2 });
  expect(measures(meshIn(GMSH_4.replace("1 0 1 2 0", "1 0 0 0")))).toEqual({ soft: 1, unnamed: 1 });
  expect(measures(meshIn(GMSH_4.replace(/\$Physical[^]*\$EndEntities/, "")))).toEqual({ solid: 2 });
  expect(meshIn(GMSH_2).remarks).toContain("1 node that no cell uses left out.");
});

test("an element that is listed for two groups is one cell, of the smaller group", () => {
  const again = "6 2 2 9 1 1 2 11\n7 2 2 9 1 1 6 11\n8 3 2 9 2 2 40 30 11\n$EndElements";
  const mesh = meshIn(GMSH_2.replace("$Elements\n5", "$Elements\n8").replace("$EndElements", again));
  expect([geometry(mesh), measures(mesh)]).toEqual([BOX, { soft: 1, hard: 1 }]);
});

test("a big-endian binary Gmsh file reads as its text does", () => {
  const ints = (...values) => packed("Int32", values, true);
  const nodes = [0, 1, 2, 3, 4, 5].flatMap((node) => [
    ints(node + 1),
    packed("Float64", POINTS.slice(3 * node, 3 * node + 3), true),
  ]);
  const elements = ints(2, 2, 0, 1, 1, 2, 3, 2, 1, 4, 3, 3, 1, 0, 3, 2, 5, 6, 3);
  const file = joined(
    "$MeshFormat\n2.2 1 8\n",
    ints(1),
    "\n$EndMeshFormat\n$Nodes\n6\n",
    ...nodes,
    "\n$EndNodes\n$Elements\n3\n",
    elements,
    "\n$EndElements\n",
  );
  expect(geometry(meshIn(file))).toEqual(BOX);
});

test("pitfall 16: both layouts of legacy VTK give the same mesh, as text and in big-endian binary", () => {
  const head = (encoding) => `# vtk DataFile Version 5.1\n\n${encoding}\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 float\n`;
  const text = `${head("ASCII")}${POINTS.join(" ")}\nMETADATA\nINFORMATION 0\n\nCELLS 4 10\nOFFSETS vtktypeint64\n0 3 6 10\nCONNECTIVITY vtktypeint64\n${CONNECTIVITY.join(" ")}\nCELL_TYPES 3\n5 5 9\n`;
  const start = joined(head("BINARY"), packed("Float32", POINTS, true));
  const types = joined("\nCELL_TYPES 3\n", packed("Int32", [5, 5, 9], true), "\n");
  const counted = joined(
    start,
    "\nCELLS 3 13\n",
    packed("Int32", [3, 0, 1, 2, 3, 0, 3, 2, 4, 1, 4, 5, 2], true),
    types,
  );
  const offsets = joined("\nCELLS 4 10\nOFFSETS vtktypeint64\n", packed("BigInt64", [0, 3, 6, 10], true));
  const modern = joined(start, offsets, "\nCONNECTIVITY vtktypeint32\n", packed("Int32", CONNECTIVITY, true), types);
  const polygons = VTK.replace("UNSTRUCTURED_GRID", "POLYDATA")
    .replace("CELLS", "POLYGONS")
    .replace("CELL_TYPES 3\n5 5 9\n", "");
  for (const file of [VTK, text, counted, modern, polygons]) expect(geometry(meshIn(file))).toEqual(BOX);
});

test("the array of whole numbers names the regions, unless another is chosen", async () => {
  expect([measures(meshIn(VTK)), meshIn(VTK).arrays.names]).toEqual([{ 1: 1, 2: 1 }, ["material", "none", "stress"]]);
  expect(measures(meshIn(VTK, { array: "Stress" }))).toEqual({ 0.25: 0.5, 0.5: 0.5, 1.5: 1 });
  await expectRefusal(() => meshIn(VTK, { array: "materail" }), /Did you mean "material"/);
});

test("an array that only numbers the cells names no regions", () => {
  const strip = `DATASET STRUCTURED_GRID\nDIMENSIONS 10 2 1\nPOINTS 20 int\n${Array.from({ length: 20 }, (_, at) => `${at % 10} ${Number(at > 9)} 0`).join("\n")}`;
  const numbers = "CELL_DATA 9\nFIELD data 1\nvtkOriginalCellIds 1 9 int\n0 1 2 3 4 5 6 7 8";
  expect(measures(meshIn(`# vtk DataFile Version 3.0\nx\nASCII\n${strip}\n${numbers}`))).toEqual({ solid: 9 });
});

test("a .vtu reads the same in every encoding, byte order and header type", () => {
  for (const form of ["ascii", "binary", "base64", "raw"]) {
    for (let flags = 0; flags < 8; flags++) {
      const mesh = meshIn(vtu({ form, zlib: flags & 1, big: flags & 2, wide: flags & 4 }));
      expect([geometry(mesh), measures(mesh)], `${form} ${flags}`).toEqual([BOX, { 1: 1, 2: 1 }]);
    }
  }
});

test("the pieces of a .vtu are joined where their nodes coincide", () => {
  const [piece] = /<Piece[^]*<\/Piece>/.exec(String(vtu()));
  const above = piece.replace(POINTS.join(" "), POINTS.map((value, at) => value + Number(at % 3 === 1)).join(" "));
  const mesh = meshIn(String(vtu()).replace(piece, piece + above));
  expect([mesh.nodes.length, measures(mesh)]).toEqual([9, { 1: 2, 2: 2 }]);
});

test("VTK's grids become voxels with their spacing, or a mesh if they are uneven", () => {
  const grid = (body) =>
    open(`# vtk DataFile Version 2.0\nx\nASCII\nDATASET ${body}\nSCALARS id int\nLOOKUP_TABLE default\n1 2 3 4 5 6\n`);
  const expected = [
    [3, 2],
    [1, 2, 3, 4, 5, 6],
  ];
  expect([valuesOf(open(VTI)), open(VTI).image.spacing]).toEqual([expected, [0.5, 1.5]]);
  expect(valuesOf(grid("STRUCTURED_POINTS\nDIMENSIONS 4 3 1\nORIGIN 0 0 0\nSPACING 1 1 1\nCELL_DATA 6"))).toEqual(
    expected,
  );
  expect(valuesOf(grid("STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nPOINT_DATA 6"))).toEqual(expected);
  const uneven = grid(
    "RECTILINEAR_GRID\nDIMENSIONS 4 3 1\nX_COORDINATES 4 float\n0 1 3 6\nY_COORDINATES 3 float\n0 1 11\nZ_COORDINATES 1 float\n0\nCELL_DATA 6",
  );
  expect(measures(uneven.mesh)).toEqual({ 1: 1, 2: 2, 3: 3, 4: 10, 5: 20, 6: 30 });
});

test("an Abaqus instance is moved and then turned, and brings its materials", () => {
  const second = "*Instance, name=Box-2, part=Box\n3., 0., 0.\n2., 1., 0., 2., 1., 1., 90.\n*End Instance\n*Nset";
  const mesh = meshIn(ABAQUS.replace("*Nset", second));
  expectClose(
    mesh.nodes.slice(6),
    [
      [3, 2],
      [3, 3],
      [2, 3],
      [2, 2],
      [3, 4],
      [2, 4],
    ],
    1e-14,
  );
  expect(cellOfMesh(mesh).phases[0]).toEqual({ name: "soft", a: 0.2, E: 3.5, nu: 0.35 });
  expect(measures(meshIn(ABAQUS.replace("*Nset", second), { array: "instances" }))).toEqual({ "Box-1": 2, "Box-2": 2 });
});

test("an Abaqus file may include another that is opened with it", async () => {
  const [nodes] = /\*Node[^*]*/.exec(ABAQUS);
  const main = ABAQUS.replace(nodes, "*INCLUDE, INPUT=mesh/nodes.inp\n");
  expect(geometry(openFiles(named({ "nodes.inp": nodes, "main.inp": main })).mesh)).toEqual(BOX);
  await expectRefusal(() => open(main), /Line 5: the file includes "nodes.inp"/);
});

test.each([
  ["as the paper has them", DAT],
  [
    "with running numbers and edges",
    {
      "coordinates.dat": "1 0 0\n2 1 0\n3 1 1\n4 0 1\n5 2 0\n6 2 1",
      "elements3.dat": "1 1 2 3\n2 1 4 3",
      "elements4.dat": "1 2 5 6 3",
      "dirichlet.dat": "1 4 1",
      "neumann.dat": "5 6",
    },
  ],
  [
    "in a zip",
    { "mesh.zip": zipSync(Object.fromEntries(named(DAT).map(({ name, bytes }) => [`box/${name}`, bytes]))) },
  ],
])("the .dat files %s give a part that is held and loaded as they say", async (_, files) => {
  const { mesh } = openFiles(named(files));
  expect(geometry(mesh)).toEqual(BOX);
  const part = offerOfMesh(mesh).part();
  const macro = { mesh: part.mesh, ...startingConditions(part, "conduction") };
  // A flux of 1 through a = 4 over a length of 2.
  expect((await run("hmm", { micro: formula(4), resolution: 2, macro })).values.max).toBeCloseTo(0.5, 9);
});

test("a mesh as a cell keeps its proportions, and gives the means of a laminate", async () => {
  const cell = cellOfMesh(
    meshIn(GMSH_2.replace(/^(\d+) (\S+) (\d) 0$/gm, (_, node, x, y) => `${node} ${1e-6 * x - 3e-6} 7 ${1e-6 * y}`)),
  );
  expect(cell.micro.period).toEqual([1, 0.5]);
  expectClose(await tensorOf(cell), diagonal(1.818182, 5.5), 1e-6);
});

test("a part keeps the groups that lie on its boundary, and its cells run anticlockwise", () => {
  for (const text of [GMSH_2, ABAQUS]) {
    expect(partOfMesh(meshIn(text))).toMatchObject({
      cells: [
        [0, 1, 2],
        [0, 2, 3],
        [1, 4, 5, 2],
      ],
      boundaries: { inlet: [[3, 0]] },
      regions: { soft: [0, 1], hard: [2] },
    });
  }
});

test.each([
  ["anticlockwise", "1 2 3 4 5 6"],
  ["clockwise", "1 3 2 6 5 4"],
])("a curved part that runs %s starts straight, and has its true area from degree 2", async (_, cell) => {
  const nodes = ["0 0", "1 0", "0 1", "0.5 0", "0.65 0.65", "0 0.5"].map((place, k) => `${k + 1} ${place} 0`);
  const text = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n${nodes.join("\n")}\n$EndNodes\n$Elements\n1\n1 9 2 1 1 ${cell}\n$EndElements\n`;
  const { mesh, element } = offerOfMesh(meshIn(text)).part();
  const areaWith = async (own) => {
    const macro = { mesh, element: own, source: 1, boundary: [{ on: "left", transfer: 1 }] };
    return (await run("hmm", { micro: formula(1), resolution: 2, macro })).values.balance.source;
  };
  // A parabolic segment is 4/3 of its triangle.
  expectClose([await areaWith(element), await areaWith("P2")], [0.5, 0.5 + (4 / 3) * 0.15], 1e-12);
});

const SAVINGS = {
  "a byte-order mark and CRLF": (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", "  \n\n")}`,
  "a title": (text) => `Exported on 3 May\n${text}`,
  "lower case": (text) => text.toLowerCase(),
  "no-break spaces": (text) => text.replace(/(\d,?) /g, "$1\u00A0"),
  gzip: (text) => gzipSync(bytesOf(text)),
};

test.each(Object.keys(SAVINGS))("a mesh saved with %s reads the same", (saving) => {
  for (const text of [GMSH_2, GMSH_4, ABAQUS, VTK, String(vtu())])
    expect(geometry(meshIn(SAVINGS[saving](text)))).toEqual(BOX);
});

test.each([
  [GMSH_2.replace("5 3 2 2 2 2 40 30 11", "5 6 2 2 2 1 2 11 6 40 30"), /type 6-node wedge/],
  [GMSH_2.replace("40 30 11", "40 31 11"), /Element 5 uses node 31/],
  [GMSH_2.replace("$Nodes\n7", "$Nodes\n6"), /Line 18, in \$Nodes: the section should end/],
  [GMSH_2.replace("$Nodes\n7", "$Nodes\n7000000000"), /past the limit of 2,000,000/],
  [GMSH_2.replace("30 2 1 0", "30 2 1 0.5"), /surface in space/],
  [GMSH_2.replace(/\$Elements[^]*/, "$Elements\n1\n1 1 0 1 2\n$EndElements"), /only points and lines.*physical groups/],
  [GMSH_4.replace("4.1", "4"), /version 4.0. Save it as version 2.2 or 4.1/],
  [ABAQUS.replace("CPS3", "C3D6"), /Line 12: .* "C3D6" \(wedges\)/],
  [ABAQUS.replace("2, 1.0, 0.", "2, 1.O, 0."), /Line 7: a number is expected, not "1.O"/],
  [ABAQUS.replace("3, 5, 2", "1, 9000000000"), /more entries than the limit/],
  [VTK.replace("5 5 9", "5 5 13"), /6-node wedge, but lists 4/],
  [VTK.slice(0, 110), /cut short/],
  [String(vtu({ form: "binary", zlib: true })).replace("ZLib", "LZ4"), /vtkLZ4DataCompressor/],
])("refusal %#", (text, message) => expectRefusal(() => open(text), message));

test("a fault in a .dat file is told by file and line", async () => {
  await expectRefusal(
    () => openFiles(named({ ...DAT, "Elements3.dat": "1 2 3\n\n1 4 7\n" })),
    /Elements3.dat, line 3 uses node 7/,
  );
  await expectRefusal(() => open(DAT["Coordinates.dat"], "Coordinates.dat"), /Open them together/);
});
