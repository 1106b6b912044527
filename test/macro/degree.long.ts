import { expect, test } from "vitest";
import { MACRO_ELEMENTS } from "../../src/macro/elements.ts";
import { formula } from "../support.ts";
import { box, circle, drawing, heat } from "./parts.ts";

test.each(MACRO_ELEMENTS)("%s has at least the orders p + 1 and p on a freely meshed disc", async (element) => {
  const p = Number(element[1]);
  const r2 = "(x1^2+x2^2)";
  const exact = { value: `sin(pi*${r2})`, gradient: [1, 2].map((k) => `2*pi*x${k}*cos(pi*${r2})`) };
  const source = `4*pi^2*${r2}*sin(pi*${r2})-4*pi*cos(pi*${r2})`;
  const [coarse, fine] = await Promise.all(
    [0.19, 0.08].map((size) =>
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

test.each(["P3", "Q2"])("with %s, the reconstruction follows the strain within a cell", async (element) => {
  // u⁰ = x(1 − x)/(2√3) is in the space, so what is left is the micro error and ε.
  const { errors } = await heat(
    { mesh: box(1, 1), element, source: 1, boundary: [{ on: ["left", "right"], value: 0 }] },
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
