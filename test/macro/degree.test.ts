import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { interpolate, Locator } from "../../src/fem/locate.ts";
import { massRule } from "../../src/fem/quadrature.ts";
import { Space } from "../../src/fem/space.ts";
import { countOf, nodeAt, nodeCountOf, nodesOf } from "../../src/geometry/mesh.ts";
import { MACRO_ELEMENTS } from "../../src/macro/elements.ts";
import { buildMesh, refined } from "../../src/macro/mesh-spec.ts";
import { expectClose, expectRefusal, formula, randomNumbers, run } from "../support.ts";
import { box, circle, drawing, heat, path, RING, SECTOR, solid } from "./parts.ts";

const HIGHER = MACRO_ELEMENTS.filter((element) => element[1] > 1);

function volumeOf(mesh) {
  let volume = 0;
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(massRule, ({ values }) => {
    expect(Math.min(...values.dOmega)).toBeGreaterThan(0);
    volume += sum(values.dOmega);
  });
  return volume;
}

describe.each(MACRO_ELEMENTS)("%s", (element) => {
  const p = Number(element[1]);

  test("a pressure on a curved ring and its bore strains it evenly", async () => {
    // In plane strain, a pressure of 1 shrinks lengths by (1 + ν)(1 − 2ν)/E.
    const value = ["-0.625*x1", "-0.625*x2"];
    const boundary = [
      { on: "bore", value },
      { on: "rim", pressure: 1 },
    ];
    const exact = { value, gradient: [-0.625, 0, 0, -0.625] };
    const { errors } = await solid({ mesh: drawing(RING, 1), element, boundary }, { exact });
    expect(errors.H1).toBeLessThan(1e-10);
  });

  test.each([1, 2, 3])("a polynomial of its degree is solved exactly in %iD", async (dimension) => {
    const slopes = [1, 0.5, -0.25].slice(0, dimension);
    const linear = `(1+${slopes.map((slope, axis) => `${slope}*x${axis + 1}`).join("+")})`;
    const source = `${-p * (p - 1) * sum(slopes.map((slope) => slope ** 2))}*${linear}^${Math.max(0, p - 2)}`;
    const value = `${linear}^${p}`;
    const boundary = [
      { on: ["left", "bottom", "top", "back", "front"].slice(0, 2 * dimension - 1), value },
      { on: "right", flux: `${p}*${linear}^${p - 1}` },
    ];
    const mesh = box(...[2, 1, 1].slice(0, dimension));
    const { errors } = await heat({ mesh, element, source, boundary }, { dimension, exact: { value } });
    expect(errors.L2).toBeLessThan(1e-11);
  });

  const wavy = { value: "sin(2*x1)*cos(x2)", gradient: ["2*cos(2*x1)*cos(x2)", "-sin(2*x1)*sin(x2)"] };
  test.each([
    ["a box", box(3, 3), [{ on: "all", value: wavy.value }]],
    [
      "a ring's sector, with a flux through its arc",
      drawing([SECTOR], 1, { mapped: [4, 8] }),
      [
        { on: ["part:1", "part:3", "part:4"], value: wavy.value },
        { on: "part:2", flux: `(x1*${wavy.gradient[0]}+x2*${wavy.gradient[1]})/2` },
      ],
    ],
  ])("the orders are p + 1 and p on %s", async (_, mesh, boundary) => {
    const [coarse, fine] = await Promise.all(
      [1, 2].map((factor) =>
        heat({ mesh: refined(mesh, factor), element, source: `5*${wavy.value}`, boundary }, { exact: wavy }),
      ),
    );
    expect(Math.abs(Math.log2(coarse.errors.L2 / fine.errors.L2) - p - 1)).toBeLessThan(0.25);
    expect(Math.abs(Math.log2(coarse.errors.H1 / fine.errors.H1) - p)).toBeLessThan(0.25);
  });
});

describe.each(HIGHER)("curved cells of %s", (element) => {
  const p = Number(element[1]);

  test.each([2, 3])("in %iD their nodes lie on the circles, and regions are round too", (dimension) => {
    const shapes = [circle("rim", [0, 0], 2), circle("core", [0.1, 0], 1, "region")];
    const mesh = buildMesh(drawing(shapes, 1, { height: 1, layers: 1 }), dimension, element);
    expect(mesh.notes).toBeUndefined();
    const radii = mesh.boundaries
      .get("rim")
      .flatMap((facet) =>
        Array.from(nodesOf(mesh.facets, facet), (node) => Math.hypot(...nodeAt(mesh, node).slice(0, 2))),
      );
    expectClose(
      radii,
      radii.map(() => 2),
      1e-14,
    );
    let core = 0;
    new Space(mesh, kinematicsOf("conduction", dimension)).forEachCell(massRule, ({ index, values }) => {
      if (mesh.regions[index] === 1) core += sum(values.dOmega);
    });
    // Chords would miss 6e-3 of it.
    expectClose(core, Math.PI, p === 2 ? 1e-5 : 1e-6);
  });

  test("every point of a ring is found, also on its circles, and none outside", () => {
    const mesh = buildMesh(drawing(RING, 1), 2, element);
    const locator = new Locator(mesh);
    const random = randomNumbers(7);
    for (const angle of range(40).map(() => 2 * Math.PI * random())) {
      const at = (radius, x = 0) => [x + radius * Math.cos(angle), radius * Math.sin(angle)];
      for (const point of [at(2), at(1, 0.1), at(1.1 + 0.9 * random())])
        expectClose(interpolate(locator.locate(point), mesh.coordinates, 2), point, 1e-10);
      expect(locator.locate(at(2.01))).toBeUndefined();
      expect(locator.locate(at(0.99, 0.1))).toBeUndefined();
    }
  });

  test("the tombstone's triangles and quads fill a square and a half disc", () => {
    expectClose(volumeOf(buildMesh({ kind: "tombstone", cells: 8 }, 2, element)), 1 + Math.PI / 8, 1e-5);
  });

  test("where a hole touches the outline, sides stay straight and a note says where", () => {
    const shapes = [
      { type: "rectangle", name: "a", role: "add", corner: [0, 0], size: [2, 2] },
      circle("b", [1, 0.5], 0.5, "cut"),
    ];
    const mesh = buildMesh(drawing(shapes, 0.3), 2, element);
    expect(mesh.notes.join()).toMatch(/stay straight, first at \([01]\.\d+, 0\.0/);
    expectClose(volumeOf(mesh), 4 - Math.PI / 4, 1e-3);
  });

  test("a side that would fold its cell stays straight", () => {
    const mesh = buildMesh(
      drawing(
        [
          path(
            [
              [0, 0],
              [2, 0],
              [2, 0.4],
              [0, 0.4],
            ],
            [-80, 0, 0, 0],
          ),
        ],
        1,
        { mapped: [1, 3] },
      ),
      2,
      element,
    );
    expect(mesh.notes.join()).toMatch(/1 side of a cell stays straight, first at \(1, 0\)/);
    expect(volumeOf(mesh)).toBeGreaterThan(0);
  });
});

describe("in time", () => {
  const mode = "sin(2*pi*x1)*sin(pi*x2)";
  const boundary = [
    { on: "left", periodic: "right" },
    { on: ["bottom", "top"], value: 0 },
  ];
  test.each([
    ["Q3", 4e-3],
    ["P4", 4e-3],
  ])("%s carries a wave and heat between periodic sides", async (element, tolerance) => {
    const macro = { mesh: box(4, 2), element, boundary };
    const wave = await heat(
      { ...macro, time: { scheme: "leapfrog", initial: mode, end: 0.5 } },
      { exact: { value: `${mode}*cos(sqrt(5)*pi*t)` } },
    );
    expect(wave.errors.L2).toBeLessThan(tolerance);
    expect(wave.time.energyDrift).toBeLessThan(1e-10);
    const cooled = await heat(
      { ...macro, time: { scheme: "crank-nicolson", initial: mode, end: 0.02 } },
      { exact: { value: `${mode}*exp(-5*pi^2*t)` } },
    );
    expect(cooled.errors.L2).toBeLessThan(tolerance);
  });

  test.each(["P2", "Q4"])("the step that leapfrog chooses is stable for %s on curved cells", async (element) => {
    const time = { scheme: "leapfrog", initial: ["x1 > 1.2 ? 1 : 0", 0], end: 8 };
    const values = await solid({ mesh: drawing([SECTOR], 1, { mapped: [2, 3] }), element, time });
    expect(values.time.energyDrift).toBeLessThan(1e-9);
  });
});

test.each(["P3", "Q2"])("with %s, the reconstruction along a cut follows the strain within a cell", async (element) => {
  const epsilon = 1 / 16;
  const { series } = await run("hmm", {
    micro: formula("2+cos(2*pi*y1)"),
    resolution: [64, 1],
    epsilon,
    sampling: { aligned: true },
    macro: { mesh: box(1, 1), element, source: 1, boundary: [{ on: ["left", "right"], value: 0 }] },
    cut: { from: [0, 0.3], to: [1, 0.3] },
  });
  const [fine, coarse] = ["Reconstructed u", "Macro u"].map((name) => series.find((own) => own.name === name));
  const corrector = (y) => Math.atan(Math.tan(Math.PI * y) / Math.sqrt(3)) / Math.PI - (y - Math.round(y));
  const inner = range(fine.x.length).filter((at) => Math.abs(Math.cos((Math.PI * fine.x[at]) / epsilon)) > 1e-6);
  expectClose(
    inner.map((at) => fine.y[at] - coarse.y[at]),
    inner.map((at) => (epsilon * corrector(fine.x[at] / epsilon) * (0.5 - fine.x[at])) / Math.sqrt(3)),
    1e-2,
  );
});

describe("mapped grids", () => {
  const COOK = [
    [0, 0],
    [48, 44],
    [48, 60],
    [0, 44],
  ];
  test.each([[COOK], [COOK.toReversed()]])("four corners give the bilinear grid, whichever way they run", (points) => {
    const mesh = buildMesh(drawing([path(points)], 1, { mapped: [2, 2] }), 2, "Q1");
    expect(range(nodeCountOf(mesh)).map((node) => String(nodeAt(mesh, node)))).toContain("24,37");
    expect(countOf(mesh.cells)).toBe(4);
    expectClose(volumeOf(mesh), 1440, 1e-14);
    expect(mesh.boundaries.get("part:2")).toHaveLength(2);
  });

  test("it is extruded, and cut into triangles", () => {
    const mesh = buildMesh(drawing([SECTOR], 1, { mapped: [2, 8], height: 2, layers: 2 }), 3, "P2");
    expect(countOf(mesh.cells)).toBe(2 * 8 * 2 * 6);
    expectClose(volumeOf(mesh), 1.5 * Math.PI, 1e-5);
  });

  test.each([
    [[path(COOK), circle("hole", [24, 37], 3, "cut")], /more than one shape/],
    [[path(COOK.slice(1))], /4 to 12 corners/],
    [
      [
        path([
          [0, 0],
          [40, 20],
          [0, 40],
          [30, 20],
        ]),
      ],
      /would fold over/,
    ],
  ])("a part that cannot have one is meshed freely, with a note", (shapes, note) => {
    const mesh = buildMesh(drawing(shapes, 5, { mapped: [4, 4] }), 2, "Q1");
    expect(mesh.notes.join()).toMatch(note);
    expect(mesh.coordinates).toEqual(buildMesh(drawing(shapes, 5), 2, "Q1").coordinates);
  });
});

describe("explicit cells of degree 2", () => {
  /** A unit square under a parabola of height ¼, whose area is two thirds of that. */
  const arch = (top, cell = range(8)) => ({
    kind: "explicit",
    nodes: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0.5, 0],
      [1, 0.5],
      [0.5, top],
      [0, 0.5],
    ],
    cells: [cell],
    boundaries: { roof: [[2, 3, 6]] },
  });

  test.each([undefined, "Q2", "Q3", "Q4"])(
    "keep their shape with the element %s, turned either way or refined",
    (element) => {
      for (const spec of [arch(1.25), arch(1.25, [1, 0, 3, 2, 4, 7, 6, 5]), refined(arch(1.25), 2)]) {
        const mesh = buildMesh(spec, 2, element);
        expectClose(volumeOf(mesh), 7 / 6, 1e-13);
        expect(mesh.boundaries.get("roof")).toHaveLength(Math.sqrt(spec.cells.length));
      }
    },
  );

  test("an inverted one, or a mix of degrees, is refused", async () => {
    await expectRefusal(() => buildMesh(arch(-0.2), 2), /cell at \(0.5, 0.5\) is inverted/);
    await expectRefusal(() => buildMesh({ ...arch(1), cells: [range(8), [0, 1, 2]] }, 2), /first cell is of degree 2/);
    await expectRefusal(() => buildMesh({ ...arch(1), cells: [[0, 1, 2], range(8)] }, 2), /every cell by its corners/);
  });
});

test("a polygon takes quads, and keeps its names", () => {
  const spec = {
    kind: "polygon",
    outline: [
      [0, 0],
      [3, 0],
      [0, 3],
    ],
    holes: [
      [
        [0.5, 0.5],
        [1.5, 0.5],
        [0.5, 1.5],
      ],
    ],
    size: 0.5,
  };
  const mesh = buildMesh(spec, 2, "Q2");
  expect(mesh.cells.nodes).toHaveLength(9 * countOf(mesh.cells));
  expectClose(volumeOf(mesh), 4, 1e-13);
  expect([...mesh.boundaries.keys()].toSorted()).toEqual([...buildMesh(spec, 2).boundaries.keys()].toSorted());
});

test("too many cells of a high degree are refused before they are made", async () => {
  await expectRefusal(() => buildMesh(box(14, 14, 14), 3, "Q4"), /2,744 cells of degree 4 is past the limit of 2,457/);
});

test.each(["P4", "Q3"])("a disc of %s that is cooled through its round rim has the exact parabola", async (element) => {
  // f = 4 leaves the rim as a flux of 2, which α = 2 carries off at u = 1.
  const macro = {
    mesh: drawing([circle("disc", [0, 0], 1)], 1),
    element,
    source: 4,
    boundary: [{ on: "all", transfer: 2 }],
  };
  const { errors } = await heat(macro, { exact: { value: "2-x1^2-x2^2" } });
  expect(errors.L2).toBeLessThan(1e-6);
});
