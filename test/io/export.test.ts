import { expect, test } from "vitest";
import { cellOfImage, segment } from "../../src/io/image.ts";
import { tensorToAbaqus } from "../../src/io/export/tensor.ts";
import { offerOfDrawing, offerOfMesh } from "../../src/io/offer.ts";
import { disc, expectClose, expectRefusal, formula, image, run } from "../support.ts";
import { exported, measures, open } from "./support.ts";

const uniform = { physics: "elasticity", micro: { kind: "formula", E: 1, nu: 0.3 }, resolution: 2 };
const dataOf = (card) =>
  card
    .split("\n")
    .filter((line) => /^[-\d]/.test(line))
    .map((line) => line.split(",").map(Number));

test.each(["latex", "numpy", "abaqus", "csv"])(
  "pitfalls 9 and 10: the %s export names the plane state, the form and the order",
  async (format) => {
    const { content } = await exported(uniform, "tensor", format);
    expect(content).toContain("Plane strain, Voigt order (11, 22, 12), engineering shear");
    expect(content).toMatch(format === "abaqus" ? /3\.84615\d*e-1/ : /0\.384615/);
    expect(content).toContain(
      { latex: "C_{1212}", numpy: "11, 22, 12.", abaqus: "11, 22, 33, 12, 13, 23", csv: "C1212" }[format],
    );
  },
);

test("the Abaqus card lists a 3D tensor in Abaqus's order, eight numbers to a line", () => {
  const order = ["11", "22", "33", "23", "13", "12"];
  const name = (a, b) => Number([a, b].toSorted().join(""));
  const card = tensorToAbaqus(
    { tensor: order.map((a) => order.map((b) => name(a, b))), order, convention: "", warnings: [] },
    {},
  );
  const manual = [
    "1111 1122 2222 1133 2233 3333 1112 2212",
    "3312 1212 1113 2213 3313 1213 1313 1123",
    "2223 3323 1223 1323 2323",
  ];
  expect(dataOf(card)).toEqual(
    manual.map((line) => line.split(" ").map((entry) => name(entry.slice(0, 2), entry.slice(2)))),
  );
});

test("in 2D the card is a lamina for plane stress, a full matrix for plane strain, and k by columns", async () => {
  const card = async (keys) => (await exported(keys, "tensor", "abaqus")).content;
  const lamina = await card({ ...uniform, plane: "stress" });
  expect(lamina).toContain("*ELASTIC, TYPE=LAMINA");
  expectClose(dataOf(lamina)[0].slice(0, 4), [1, 1, 0.3, 0.384615], 1e-6);
  const entries = dataOf(await card(uniform)).flat();
  expectClose(
    [0, 1, 2, 3, 6, 9].map((at) => entries[at]),
    [1.346154, 0.576923, 1.346154, 0, 0, 0.384615],
    1e-6,
  );
  expectClose(
    dataOf(
      await card({
        micro: formula([
          [3, 1],
          [1, 2],
        ]),
        resolution: 2,
      }),
    )[0].slice(0, 5),
    [3, 1, 2, 0, 0],
    1e-9,
  );
});

test("a tensor that did not converge says so in the file", async () => {
  const { content, converged } = await exported(
    { micro: formula("sin(2*pi*y1)*sin(2*pi*y2) > 0.5 ? 1e18 : 1"), resolution: 64 },
    "tensor",
    "numpy",
  );
  expect([converged, content]).toEqual([false, expect.stringContaining("# Warning: The run did not converge")]);
});

const painted = {
  micro: { ...image("0012", "0100"), period: [1, 0.5] },
  phases: [{ name: 'a "b"\n<c>', a: 1 }, { a: 2 }, { void: true }],
};

test.each(["png", "vti", "csv"])("a cell comes back pixel for pixel from its %s", async (format) => {
  const back = open((await exported(painted, "cell", format)).content).image;
  expect(cellOfImage(back, segment(back)).micro).toMatchObject(painted.micro);
});

test.each(["msh", "msh2"])("a cell comes back from %s without its voids", async (format) => {
  expect(measures(open((await exported(painted, "cell", format)).content).mesh)).toEqual({
    "a  b  <c>": 5 / 16,
    "phase 1": 2 / 16,
  });
});

test("a cell's SVG holds the periodic images of its shapes", async () => {
  const fractionsOf = async (keys) =>
    offerOfDrawing(open((await exported(keys, "cell", "svg")).content).drawing).cell.fractions;
  expectClose(
    await fractionsOf({ micro: disc(0.3, [0.1, 0.9]), phases: [{ a: 1 }, { a: 2 }] }),
    [1 - 0.09 * Math.PI, 0.09 * Math.PI],
    2e-3,
  );
  expectClose(await fractionsOf(painted), [5 / 8, 2 / 8, 1 / 8], 1e-12);
});

const macro = {
  mesh: { kind: "tombstone", cells: 4 },
  source: 1,
  boundary: [
    { on: "bottom", value: 0 },
    { on: "arc", flux: 2 },
  ],
};
const structure = { study: "hmm", micro: formula(2), resolution: 2, macro };

test.each([
  ["dat", "Dirichlet", "Neumann"],
  ["msh", "bottom", "arc"],
])("writing and rereading a part as %s gives the same solution", async (format, held, loaded) => {
  const { mesh } = offerOfMesh(open((await exported(structure, "structure", format)).content).mesh).part();
  const again = {
    ...macro,
    mesh,
    boundary: [
      { on: held, value: 0 },
      { on: loaded, flux: 2 },
    ],
  };
  expectClose(
    (await run("hmm", { ...structure, macro: again })).values.energy,
    (await run("hmm", structure)).values.energy,
    1e-12,
  );
});

test("curves are exported with their plot's name, and a case without any says so", async () => {
  const { content } = await exported(
    {
      ...structure,
      macro: {
        ...macro,
        mesh: { kind: "box", size: [1, 1], cells: [2, 2] },
        boundary: [{ on: "all", value: 7 }],
        source: 0,
      },
      cut: { from: [0.5, 0], to: [0.5, 1] },
    },
    "series",
    "csv",
  );
  const [plot, , , x, y] = content.split("\r\n")[1].split(",");
  expect([plot, x, Number(y)]).toEqual(['"Along the cut"', "0", expect.closeTo(7, 9)]);
  await expectRefusal(exported(structure, "series", "csv"), /no curves/);
  await expectRefusal(exported(uniform, "structure", "vtu"), /no structure/);
});
