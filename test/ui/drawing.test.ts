import fc from "fast-check";
import { expect, test } from "vitest";
import { linkTo } from "../../src/case/link.ts";
import { spansOf } from "../../src/geometry/drawing/figures.ts";
import { headingOn, principal } from "../../src/geometry/drawing/spans.ts";
import { readCase } from "../../src/io/case-file.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import * as drawing from "../../src/ui/edits/drawing.ts";
import { withExtrudedPart } from "../../src/ui/edits/extrusion.ts";
import { withArc, withCornerAt, withCornerRounded } from "../../src/ui/edits/figure.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import * as regions from "../../src/ui/edits/regions.ts";
import { conditionOn, edgesOfStructure, figuresOf, withCondition } from "../../src/ui/edits/structure.ts";
import { snapped, targetsOf } from "../../src/ui/structure/snapping.ts";
import { readPoint } from "../../src/ui/structure/typed-point.ts";
import { anyShapes } from "../geometry/drawings.ts";
import { expectClose, image, rectangle, SEEDED } from "../support.ts";

const caseOf = (keys) =>
  parseCase({ version: 1, study: "hmm", micro: image("01"), phases: [{ a: 1 }, { a: 4 }], ...keys });
const triangle = (x) => [
  [x, 1],
  [x + 0.5, 1],
  [x, 1.5],
];
const part = caseOf({
  macro: {
    mesh: { kind: "polygon", outline: rectangle(4, 2), holes: [triangle(1), triangle(3)], size: 0.5 },
    boundary: [
      { on: "left", value: 1 },
      { on: "outline:2", flux: 2 },
      { on: "hole2", value: 3 },
    ],
  },
});

/** The conditions, by the corner at which their edge starts. */
function conditionsOf(document) {
  const figures = figuresOf(document.macro.mesh);
  const entries = edgesOfStructure(document).map((edge) => [
    spansOf(figures[edge.start.shape])[edge.start.vertex].from.join(),
    conditionOn(document, edge),
  ]);
  return Object.fromEntries(entries.filter(([, condition]) => Object.keys(condition).length > 0));
}

test("conditions stay on their edges as corners and shapes come, go, bend and are renamed", () => {
  const before = conditionsOf(part);
  expect(before).toMatchObject({ "0,2": { value: 1 }, "4,0": { flux: 2 }, "3,1": { value: 3 } });
  expect(conditionsOf(drawing.withVertexAdded(part, 0, 1, [5, 1]))).toEqual({ ...before, "5,1": { flux: 2 } });
  const { "4,0": loaded, ...others } = before;
  expect(conditionsOf(drawing.withVertexRounded(part, 0, 1, 0.5))).toEqual({ ...others, "4,0.5": loaded });
  for (const changed of [
    drawing.withoutVertex(drawing.withVertexAdded(part, 0, 0, [2, -1]), 0, 1),
    drawing.withVertexRounded(part, 0, 0, 0.5),
    drawing.withoutFigure(part, 1),
    drawing.withFigureRaised(part, 1, 1),
    drawing.withFigureNamed(part, 0, "plate"),
    drawing.withFigureCopied(part, 2, [-1, 0]),
    drawing.withFigure(part, 0, (figure) => withArc(withCornerAt(figure, 0, [-1, 0]), 3, 40)),
    drawing.withFigureAdded(part, { type: "circle", center: [0, 0], radius: 0.5 }, "add"),
  ])
    expect(conditionsOf(parseCase(changed))).toEqual(before);
});

test("setting one edge of a group leaves the rest of the group as it was", () => {
  const changed = withCondition(part, edgesOfStructure(part), ["hole2:1"], { flux: 7 });
  expect(conditionsOf(changed)).toEqual({ ...conditionsOf(part), "3,1": { flux: 7 } });
});

test("a rounded corner has its radius, and is tangent to lines and arcs", () => {
  const figure = { type: "path", name: "p", role: "add", points: rectangle(2, 2), arcs: [0, 50, -30, 0] };
  for (const vertex of [0, 1, 2, 3]) {
    const spans = spansOf(withCornerRounded(figure, vertex, 0.2));
    expect(spans[vertex].arc.radius).toBeCloseTo(0.2, 9);
    for (const at of [vertex, vertex + 1])
      expect(principal(headingOn(spans[at], 0) - headingOn(spans.at(at - 1), 1))).toBeCloseTo(0, 9);
  }
  expect(withCornerRounded(figure, 0, 3)).toBeUndefined();
});

const bars = caseOf({
  materials: [
    { in: "middle", micro: image("01"), phases: [{ a: 3 }, { a: 9 }] },
    { in: "tip", plain: { a: 2 } },
  ],
  macro: {
    mesh: { kind: "box", size: [3, 1], cells: [6, 2] },
    regions: { middle: "x1 > 1", tip: "x1 > 2" },
    boundary: [
      { on: "left", value: 0 },
      { on: "right", flux: 1 },
    ],
  },
});
const resistance = async (document) => (await runCase(parseCase(document))).values.max;

test("choosing a region changes what is edited, and not what is solved", async () => {
  const chosen = regions.withRegionChosen({ ...bars, vary: { path: "phases.1.a", values: [1] } }, "middle");
  expect([chosen.phases, chosen.vary.path]).toEqual([[{ a: 3 }, { a: 9 }], "materials.0.phases.1.a"]);
  const swapped = { ...chosen, vary: undefined };
  expect(regions.inFixedOrder(swapped)).toEqual(regions.inFixedOrder(bars));
  const plain = regions.withPlainRegion(swapped, "middle", { a: 10 });
  for (const [document, conductivities] of [
    [swapped, [1.6, 4.5, 2]],
    [plain, [1.6, 10, 2]],
    [regions.withOwnCell(plain, "middle"), [1.6, 4.5, 2]],
    [regions.withSameMaterial(swapped, "tip", "base"), [1.6, 4.5, 1.6]],
    [regions.withFormulaRegion(swapped, "middle"), [1.6, 1.6, 2]],
  ])
    expectClose(
      await resistance(document),
      conductivities.reduce((total, a) => total + 1 / a, 0),
      1e-9,
    );
});

test("regions outlive a switch of physics, and an extrusion to 3D", async () => {
  const elastic = switchPhysics(bars, "elasticity");
  expect(elastic.materials[1].plain).toEqual({ a: 2, E: 2, nu: 0.3 });
  expect((await runCase(parseCase(elastic))).converged).toBe(true);
  expectClose(await resistance(withExtrudedPart(bars, switchDimension(bars, 3))), 1 / 1.6 + 1 / 4.5 + 1 / 2, 1e-6);
  expect((await runCase(parseCase(withExtrudedPart(elastic, switchDimension(elastic, 3))))).converged).toBe(true);
});

test("any drawn part survives the link", () => {
  const number = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const text = fc.string({ unit: "binary", minLength: 1, maxLength: 8 });
  const refinement = fc.record(
    { at: fc.tuple(number, number), radius: number, on: text, in: text, size: number },
    { requiredKeys: ["size"] },
  );
  const mesh = fc.record(
    {
      kind: fc.constant("drawing"),
      shapes: anyShapes,
      size: number,
      refine: fc.array(refinement),
      height: number,
      layers: fc.integer({ min: 1, max: 99 }),
    },
    { requiredKeys: ["kind", "shapes", "size"] },
  );
  const material = fc.record(
    {
      in: fc.oneof(text, fc.array(text)),
      plain: fc.record({ a: number, name: text }),
      micro: fc.constant(image("012", "210")),
      resolution: fc.integer({ min: 1, max: 99 }),
    },
    { requiredKeys: ["in"] },
  );
  const property = fc.property(mesh, fc.array(material), text, (own, materials, formula) => {
    const given = JSON.parse(
      JSON.stringify({ materials, macro: { mesh: own, regions: { [`r${formula}`]: formula } } }),
    );
    expect(readCase(linkTo(caseOf(given), "https://example.org/"))).toMatchObject(given);
  });
  fc.assert(property, SEEDED);
});

test("points are read as people type them", () => {
  const typed = ["1,5", "1.5, 2", "1,5; 2", "1,5 2", "(−1, 2e-1)", "@1, 0.5", "2<90", "@ 2 < -180°"];
  expect(typed.map((text) => readPoint(text, [1, 1]))).toEqual([
    [1, 5],
    [1.5, 2],
    [1.5, 2],
    [1.5, 2],
    [-1, 0.2],
    [2, 1.5],
    [1, 3],
    [-1, 1],
  ]);
  expect(readPoint("0,5", [1, 1], true)).toEqual([1.5, 1]);
  for (const text of ["1", "1,5,2", "a, b", "@1, 2", "1<"]) expect(readPoint(text, undefined)).toBeTypeOf("string");
});

test("a point snaps to features first, then to edges, then into line, then to the grid", () => {
  const targets = targetsOf([
    { type: "rectangle", corner: [0, 0], size: [2, 1.03] },
    { type: "circle", center: [2, 0], radius: 0.33 },
  ]);
  const near = [
    [0.02, 1],
    [1.01, 1.05],
    [2.01, 0.35],
    [0.42, 1.02],
    [3.04, 1.05],
    [3.04, 2.27],
  ];
  expect(near.map((at) => snapped({ at, pixel: 0.008, reach: 0.06 }, targets, true).point)).toEqual([
    [0, 1.03],
    [1, 1.03],
    [2, 0.33],
    [0.4, 1.03],
    [3, 1.03],
    [3, 2.3],
  ]);
});
