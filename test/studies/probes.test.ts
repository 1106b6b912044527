import { expect, test } from "vitest";
import { expectRefusal, formula, run } from "../support.ts";

const ring = (probes, dimension = 2, element = "P1") => {
  const shapes = [
    { type: "circle", name: "rim", center: [0, 0], radius: 1 },
    { type: "circle", name: "bore", role: "cut", center: [0, 0], radius: 0.4 },
  ];
  const mesh = { kind: "drawing", shapes, size: 0.4, ...(dimension === 3 && { height: 1 }) };
  const macro = { mesh, element, boundary: [{ on: "all", value: "x1" }] };
  return run("hmm", { dimension, micro: formula(1), resolution: 2, macro, probes });
};

test.each([
  [2, "P1"],
  [2, "Q1"],
  [3, "P1"],
])("a probe on a drawn arc is read in %iD on %s, though the mesh cuts the corner", async (dimension, element) => {
  const probes = [0.1, 1, 2.5, 4].map((angle) => [Math.cos(angle), Math.sin(angle), 0.5].slice(0, dimension));
  const { values } = await ring(probes, dimension, element);
  probes.forEach(([x], index) => expect(Math.abs(values.probes[index] - x)).toBeLessThan(0.005));
});

test.each([1.002, 0.397])("a probe at the radius %d is outside the ring", (radius) =>
  expectRefusal(ring([[radius, 0]]), /outside the structure/),
);
