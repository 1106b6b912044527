// The readers against files that meshio, Pillow and NumPy write, and the writers against what those read.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cellTypeOf } from "../../src/geometry/cells.ts";
import { meshOf } from "../../src/geometry/mesh.ts";
import { writeGmsh } from "../../src/io/export/gmsh.ts";
import { writeVtu } from "../../src/io/export/vtk.ts";
import { disc, expectClose, image } from "../support.ts";
import { expectToSurviveDamage } from "./damage.ts";
import { exported, open } from "./support.ts";

const folder = mkdtempSync(join(tmpdir(), "homlab-"));
let python, written;

function script(name, ...args) {
  const output = execFileSync(python, [`test/io/peers/${name}`, ...args], {
    encoding: "utf8",
    maxBuffer: 2e8,
    stdio: "pipe",
  });
  return JSON.parse(output.trim().split("\n").at(-1));
}

/** Files by name, as meshio or NumPy reads them. */
function readBack(files) {
  for (const [name, content] of files) writeFileSync(join(folder, name), content);
  return script("read.py", ...files.map(([name]) => join(folder, name)));
}

beforeAll(() => {
  python = execFileSync(process.execPath, [".ci/meshio.js"], { encoding: "utf8" }).trim();
  written = script("write.py", folder);
}, 900_000);

afterAll(() => rmSync(folder, { recursive: true }));

test("every kind of cell comes back node for node from each of meshio's twelve forms", () => {
  expect(written.meshes).toHaveLength(119);
  for (const { file, cells, regions } of written.meshes) {
    const { mesh } = open(readFileSync(join(folder, file)));
    const found = mesh.cells.map((cell) => cell.map((node) => mesh.nodes[node]));
    expect.soft(found, file).toEqual(cells);
    expect
      .soft(
        Array.from(mesh.regions.data, (region) => mesh.regions.names[region].at(-1)),
        file,
      )
      .toEqual(regions);
  }
});

test("Pillow's pictures and NumPy's arrays come back value for value", () => {
  expect(written.images.length).toBeGreaterThan(130);
  for (const { file, size, grey, slack } of written.images) {
    const found = open(readFileSync(join(folder, file)), file).image;
    expect.soft(found.size, file).toEqual(size);
    expect
      .soft(
        grey.reduce((worst, value, at) => Math.max(worst, Math.abs(value - found.grey[at])), 0),
        file,
      )
      .toBeLessThanOrEqual(slack);
  }
});

test.each([
  ...["2.2-True.msh", "4.1-True.msh", "4.2-True.vtk", "5.1-True.vtk", "deck.inp"].map((ending) => `tetra10-${ending}`),
  "palette-tiff_lzw.tif",
  "bit-packbits.tif",
  "fax-noise-group4-0.tif",
  "jpeg-RGB.tif",
  "stack.tif",
  "turned6.jpg",
])("%s, cut short or changed, gives a case or a clear refusal", (file) =>
  expectToSurviveDamage(file, readFileSync(join(folder, file)), { seed: 3, numRuns: 400 }),
);

const TYPES = {
  triangle: [2, 3],
  triangle6: [2, 6],
  quad: [2, 4],
  quad8: [2, 8],
  quad9: [2, 9],
  tetra: [3, 4],
  tetra10: [3, 10],
  hexahedron: [3, 8],
  hexahedron20: [3, 20],
  hexahedron27: [3, 27],
};

test("meshio finds every kind of cell, node for node, in the lab's Gmsh and .vtu files", () => {
  const cases = Object.entries(TYPES).flatMap(([type, [dimension, count]]) => {
    const { corners } = cellTypeOf(dimension, count);
    const mesh = meshOf(corners, [corners.map((_, node) => node)]);
    const files = {
      "2.msh": writeGmsh(mesh, ["one"], "2.2"),
      "4.msh": writeGmsh(mesh, ["one"], "4.1"),
      "x.vtu": writeVtu(mesh, [], ["a -- b"]),
    };
    return Object.entries(files).map(([ending, content]) => ({ file: [`${type}-${ending}`, content], type, corners }));
  });
  readBack(cases.map(({ file }) => file)).forEach(({ points, blocks }, index) => {
    const { file, type, corners } = cases[index];
    expect(
      [blocks[0].type, blocks[0].cells[0].map((node) => points[node].slice(0, corners[0].length))],
      file[0],
    ).toEqual([type, corners]);
  });
});

function areaOf(points, cell) {
  const corners = cell.slice(0, cell.length === 6 ? 3 : 4).map((node) => points[node]);
  return corners.reduce((area, [x, y], k) => area + (corners.at(k - 1)[0] * y - corners.at(k - 1)[1] * x) / 2, 0);
}

const layers = {
  micro: image("0001", "0001"),
  phases: [
    { name: "soft matrix", a: 1 },
    { name: "fibre", a: 3 },
  ],
};

test("a cell's exports hold its phases, its groups and the flux of a laminate", async () => {
  const files = await Promise.all(
    ["vtu", "msh", "msh2"].map(async (format) => [
      `${format}.${format.slice(0, 3)}`,
      (await exported(layers, "cell", format)).content,
    ]),
  );
  const [vtu, ...meshes] = readBack(files);
  expect(vtu.cellData.phase).toEqual([0, 0, 0, 1, 0, 0, 0, 1]);
  expectClose(vtu.cellData.flux1, Array(8).fill(-1 / (0.75 + 0.25 / 3)), 1e-5);
  for (const { points, blocks, cellData, groups } of meshes) {
    expect(Object.keys(groups)).toEqual(["soft matrix", "fibre", "left", "right", "bottom", "top"]);
    const cells = blocks.flatMap((block) => block.cells);
    const of = (name) => cells.filter((_, cell) => cellData["gmsh:physical"][cell] === groups[name][0]);
    expect(of("fibre").reduce((area, cell) => area + areaOf(points, cell), 0)).toBe(0.25);
    expect(
      of("right")
        .flat()
        .map((node) => points[node][0]),
    ).toEqual([1, 1, 1, 1]);
  }
});

test("a fitted cell of degree 2 is exported on its own mesh", async () => {
  const cell = { micro: { ...disc(0.3), element: "P2" }, phases: [{ a: 1 }, { a: 5 }], resolution: 12 };
  const files = await Promise.all(
    ["vtu", "msh"].map(async (format) => [`fitted.${format}`, (await exported(cell, "cell", format)).content]),
  );
  for (const { points, blocks } of readBack(files)) {
    const cells = blocks.filter(({ type }) => type === "triangle6").flatMap((block) => block.cells);
    expect(cells.reduce((area, own) => area + areaOf(points, own), 0)).toBeCloseTo(1, 12);
  }
});

test.each([2, 3])("a %dD structure's export holds the displacement of a stretched bar", async (dimension) => {
  const along = (value) => [value, 0, 0].slice(0, dimension);
  const bar = {
    study: "hmm",
    dimension,
    physics: "elasticity",
    micro: { kind: "formula", E: 4, nu: 0 },
    resolution: 2,
    macro: {
      mesh: { kind: "box", size: [2, 1, 1].slice(0, dimension), cells: [3, 2, 2].slice(0, dimension) },
      element: "P1",
      boundary: [
        { on: "left", value: along(0) },
        { on: "right", traction: along(1) },
      ],
    },
  };
  const files = await Promise.all(
    ["vtu", "msh"].map(async (format) => [`bar.${format}`, (await exported(bar, "structure", format)).content]),
  );
  const [vtu, msh] = readBack(files);
  expectClose(
    vtu.pointData.displacement,
    vtu.points.map(([x]) => [x / 4, 0, 0]),
    1e-6,
  );
  expectClose(
    vtu.cellData.stress11,
    vtu.blocks[0].cells.map(() => 1),
    1e-6,
  );
  expect([msh.points, msh.blocks[0]]).toEqual([vtu.points, vtu.blocks[0]]);
});

test("NumPy loads the tensor, and runs its code", async () => {
  const uniform = { physics: "elasticity", micro: { kind: "formula", E: 1, nu: 0.3 }, resolution: 2 };
  const files = await Promise.all(["npy", "numpy"].map((format) => exported(uniform, "tensor", format)));
  for (const tensor of readBack(files.map(({ name, content }) => [name, content]))) {
    expectClose(
      tensor,
      [
        [1.346154, 0.576923, 0],
        [0.576923, 1.346154, 0],
        [0, 0, 0.384615],
      ],
      1e-6,
    );
  }
});
