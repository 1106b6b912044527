// Small files of every format, written out from the specifications. The meshes are all a 2 × 1 box of three cells: two
// triangles of "soft" on the left, and a quad of "hard" on the right.
import { deflateSync } from "node:zlib";
import { crc32 } from "../../src/io/bytes.ts";
import { joined, packed } from "./support.ts";

export const GMSH_2 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
3
1 1 "inlet"
2 1 "soft"
2 2 "hard"
$EndPhysicalNames
$Nodes
7
1 0 0 0
2 1.0 0 0
11 1 1 0
6 0 1 0
40 2 0 0
30 2 1 0
99 5.5 5 0
$EndNodes
$Elements
5
1 15 2 0 1 99
2 1 2 1 4 6 1
3 2 2 1 1 1 2 11
4 2 2 1 1 1 6 11
5 3 2 2 2 2 40 30 11
$EndElements
`;

export const GMSH_4 = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
2
2 1 "soft"
2 2 "hard"
$EndPhysicalNames
$Entities
0 0 2 0
1 0 0 0 1 1 0 1 1 0
2 1 0 0 2 1 0 1 2 0
$EndEntities
$Nodes
2 6 1 40
2 1 0 4
1
2
11
6
0 0 0
1.0 0 0
1 1 0
0 1 0
2 2 1 2
40
30
2 0 0 0.5 0.5
2 1 0 0.5 0.75
$EndNodes
$Elements
2 3 1 3
2 1 2 2
1 1 2 11
2 1 6 11
2 2 3 1
3 2 40 30 11
$EndElements
`;

export const ABAQUS = `*Heading
A box, with commas
** A comment
*Part, name=Box
*Node
1, 0., 0.
2, 1.0, 0.
11, 1., 1.
6, 0., 1.
40, 2., 0.
30, 2., 1.
*Element, type=CPS3
3, 1, 2, 11
5, 1, 6, 11
*Element, type=CPS4R, elset=Set-2
9, 2, 40,
30, 11
*Elset, elset=soft, generate
3, 5, 2
*Solid Section, elset=SOFT,
 material=Resin
,
*Solid Section, elset=Set-2, material=hard
*End Part
*Assembly, name=Assembly
*Instance, name=Box-1, part=Box
*End Instance
*Nset, nset=inlet, instance=Box-1
1, 6
*End Assembly
*Material, name=Resin
*Elastic
3.5, 0.35
*Conductivity
0.2,
`;

export const POINTS = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0, 2, 1, 0];
export const CONNECTIVITY = [0, 1, 2, 0, 3, 2, 1, 4, 5, 2];

export const VTK = `# vtk DataFile Version 3.0
A box
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 6 float
${POINTS.join(" ")}
CELLS 3 13
3 0 1 2
3 0 3 2
4 1 4 5 2
CELL_TYPES 3
5 5 9
CELL_DATA 3
SCALARS stress double
LOOKUP_TABLE default
0.5 0.25 1.5
SCALARS material int 1
LOOKUP_TABLE default
1 1 2
`;

/** `form` is ascii, binary, base64 (appended) or raw (appended). */
export function vtu({ form = "ascii", zlib = false, big = false, wide = false } = {}) {
  const appended = [];
  const header = (numbers) => packed(wide ? "BigUint64" : "Uint32", numbers, big);
  function array(name, type, values, more = "") {
    const start = `<DataArray type="${type.replace("Big", "").replace("Uint", "UInt")}" Name="${name}"${more}`;
    if (form === "ascii") return `${start} format="ascii">\n${values.join(" ")}\n</DataArray>`;
    const bytes = packed(type, values, big);
    const blocks = Array.from({ length: Math.ceil(bytes.length / 24) }, (_, k) =>
      deflateSync(bytes.subarray(24 * k, 24 * k + 24)),
    );
    const parts = zlib
      ? [header([blocks.length, 24, bytes.length % 24, ...blocks.map(({ length }) => length)]), joined(...blocks)]
      : [joined(header([bytes.length]), bytes)];
    const stored = joined(...parts.map((part) => (form === "raw" ? part : part.toString("base64"))));
    if (form === "binary")
      return `${start} format="binary">\n${stored}\n<InformationKey><Value>1</Value></InformationKey></DataArray>`;
    const offset = joined(...appended).length;
    appended.push(stored);
    return `${start} format="appended" offset="${offset}"/>`;
  }
  const compressor = zlib ? ' compressor="vtkZLibDataCompressor"' : "";
  const body = `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" byte_order="${big ? "Big" : "Little"}Endian" header_type="UInt${wide ? 64 : 32}"${compressor}>
<UnstructuredGrid><Piece NumberOfPoints="6" NumberOfCells="3">
<Points>${array("Points", "Float32", POINTS, ' NumberOfComponents="3"')}</Points>
<Cells>${array("connectivity", "BigInt64", CONNECTIVITY)}${array("offsets", "Int32", [3, 6, 10])}${array("types", "Uint8", [5, 5, 9])}</Cells>
<CellData>${array("material", "Int16", [1, 1, 2])}</CellData>
</Piece></UnstructuredGrid>\n`;
  const tail = appended.length > 0 ? [`<AppendedData encoding="${form}">\n _`, ...appended, "\n</AppendedData>\n"] : [];
  return joined(body, ...tail, "</VTKFile>\n");
}

export const VTI = `<VTKFile type="ImageData"><ImageData WholeExtent="0 3 0 2 0 0" Spacing="0.5 1.5 1">
<Piece Extent="0 2 0 2 0 0"><CellData><DataArray type="UInt8" Name="id" format="ascii">1 2 4 5</DataArray></CellData></Piece>
<Piece Extent="2 3 0 2 0 0"><CellData><DataArray type="UInt8" Name="id" format="ascii">3 6</DataArray></CellData></Piece>
</ImageData></VTKFile>
`;

export const DAT = {
  "Coordinates.dat": "0 0\n1.0000000e+00 0\n1 1\n0 1\n2 0\n2 1\n",
  "Elements3.dat": "1 2 3\n1 4 3\n",
  "Elements4.dat": "2 5 6 3\n",
  "Dirichlet.dat": "1\n4\n",
  "Neumann.dat": "5\n6\n",
};

export const svg = (body, page = "0 0 200 100") =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${page}">\n${body}\n</svg>\n`;

export const SVG = svg(`<style>.a { fill: red }</style><defs><circle id="c" r="10.5"/></defs>
<g transform="translate(10 10) rotate(5)"><path class="a" fill-rule="evenodd" d="M0 0h80v40q-20 30-40 10T0 60zM20 20a9 9 0 1 1 0 10z"/></g>
<use href="#c" x="150" y="50"/>`);

export const GRID = "0,0.5,2\n2,0,0\n";

export function npy(descr, shape, data, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape},), }\n`;
  return joined(Buffer.from("\x93NUMPY\x01\x00", "latin1"), packed("Uint16", [header.length]), header, data);
}

/** A grey PNG from rows of bytes that already have their filter bytes. */
export function png(width, height, depth, rows, interlace = 0) {
  const chunk = (name, body) =>
    joined(packed("Uint32", [body.length], true), name, body, packed("Uint32", [crc32(joined(name, body))], true));
  const header = joined(packed("Uint32", [width, height], true), Uint8Array.of(depth, 0, 0, 0, interlace));
  return joined(
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("IDAT", deflateSync(Buffer.from(rows))),
    chunk("IEND", Buffer.of()),
  );
}

/** One directory of tags, each a list of longs or a text. The data start at byte 16. */
export function tiff(tags, data, { big = false, wide = false } = {}) {
  const pointer = (...values) => packed(wide ? "BigUint64" : "Uint32", values, big);
  const shorts = (...values) => packed("Uint16", values, big);
  const size = wide ? 8 : 4;
  const blobs = [data];
  const entries = Object.entries(tags).map(([tag, values]) => {
    const text = typeof values === "string";
    const bytes = text ? Buffer.from(`${values}\0`) : packed("Uint32", [values].flat(), big);
    const value = bytes.length <= size ? Buffer.concat([bytes], size) : pointer(16 + joined(...blobs).length);
    if (bytes.length > size) blobs.push(bytes);
    return joined(shorts(tag, text ? 2 : 4), pointer(bytes.length / (text ? 1 : 4)), value);
  });
  const start = pointer(16 + joined(...blobs).length);
  const header = Buffer.concat([joined(big ? "MM" : "II", wide ? shorts(43, 8, 0) : shorts(42), start)], 16);
  return joined(header, ...blobs, wide ? pointer(entries.length) : shorts(entries.length), ...entries, pointer(0));
}
