import fc from "fast-check";
import { expect, test } from "vitest";
import { sum } from "../../src/base/arrays.ts";
import { meshSchema } from "../../src/case/mesh-schema.ts";
import { validate } from "../../src/case/schema-tools.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { stiffnessRule } from "../../src/fem/quadrature.ts";
import { Space } from "../../src/fem/space.ts";
import { Layout } from "../../src/geometry/drawing/layout.ts";
import { MACRO_ELEMENTS } from "../../src/macro/elements.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { anyShapes, areasOf } from "../geometry/drawings.ts";
import { formula, SEEDED } from "../support.ts";
import { box, circle, drawing, heat } from "./parts.ts";

test.each(MACRO_ELEMENTS)("%s has at least the orders p + 1 and p on a freely meshed disc", async (element) => {
  const p = Number(element[1]);
  const r2 = "(x1^2+x2^2)";
  const exact = { value: `sin(pi*${r2})`, gradient: [1, 2].map((k) => `2*pi*x${k}*cos(pi*${r2})`) };
  const source = `4*pi^2*${r2}*sin(pi*${r2})-4*pi*cos(pi*${r2})`;
  const [coarse, fine] = await Promise.all(
    [0.12, 0.05].map((size) =>
      heat(
        { mesh: drawing([circle("disc", [0, 0], 1)], size), element, source, boundary: [{ on: "all", value: 0 }] },
        { exact },
      ),
    ),
  );
  const order = (norm) =>
    (2 * Math.log(coarse.errors[norm] / fine.errors[norm])) / Math.log(fine.mesh.cells / coarse.mesh.cells);
  // The meshes are not nested, and the finer is the better shaped. Chords would hold the orders to 2 and 1.5.
  expect(order("L2")).toBeGreaterThan(p + 0.75);
  expect(order("H1")).toBeGreaterThan(p - 0.25);
});

test("the reconstruction follows the strain within a cell of degree 3", async () => {
  // u⁰ = x(1 − x)/(2√3) is in the space, so what is left is the micro error and ε.
  const { errors } = await heat(
    { mesh: box(1, 1), element: "P3", source: 1, boundary: [{ on: ["left", "right"], value: 0 }] },
    {
      micro: formula("2+cos(2*pi*y1)"),
      resolution: [64, 1],
      epsilon: 1 / 256,
      sampling: { aligned: true },
      exact: { gradient: ["(0.5-x1)/(2+cos(2*pi*y1))", 0], oscillating: true },
    },
  );
  expect(errors.H1).toBeGreaterThan(0.3);
  expect(errors.reconstructed.H1).toBeLessThan(0.02);
});

test.each(["P2", "P4", "Q2", "Q3"])(
  "any drawing curves in %s without a fold, and has its exact area unless a note says why not",
  (element) => {
    const property = fc.property(anyShapes, (given) => {
      fc.pre(sum(Object.values(areasOf(given))) > 1e-3);
      const spec = validate(meshSchema, drawing(given, 0.3));
      const mesh = buildMesh(spec, 2, element);
      let area = 0;
      new Space(mesh, kinematicsOf("conduction", 2)).forEachCell(stiffnessRule, ({ values: { dOmega } }) => {
        if (!(Math.min(...dOmega) > 0)) throw new Error("A cell is folded.");
        area += sum(dOmega);
      });
      const swept = new Layout(spec.shapes).borders.map(({ span: { from, to, arc }, left, right }) => {
        const segment = arc ? arc.radius ** 2 * (arc.sweep - Math.sin(arc.sweep)) : 0;
        return ((from[0] * to[1] - from[1] * to[0] + segment) / 2) * (Number(left >= 0) - Number(right >= 0));
      });
      expect(Math.abs(area - sum(swept))).toBeLessThan(mesh.notes ? 1e-2 : 2e-5);
    });
    fc.assert(property, { ...SEEDED, numRuns: 40, endOnFailure: true });
  },
);
