import { expect, test } from "vitest";
import { refusalOf } from "../../src/studies/hmm/choices/refusals.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { sweptNumbers } from "../../src/studies/vary/numbers.ts";
import { switchMicroKind } from "../../src/ui/edits/material.ts";
import { withSamplingKind } from "../../src/ui/edits/methods.ts";
import { withUnit } from "../../src/ui/edits/phases.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import { switchStudy } from "../../src/ui/edits/study.ts";
import { disc } from "../support.ts";

const part = parseCase({
  version: 1,
  study: "hmm",
  physics: "elasticity",
  units: { stiffness: "GPa" },
  micro: disc(0.3),
  phases: [{ E: 2 }, { E: 70 }],
  materials: [{ in: "pin", plain: { E: 200 } }],
  macro: {
    mesh: {
      kind: "drawing",
      size: 0.2,
      shapes: [
        { type: "rectangle", name: "plate", corner: [0, 0], size: [2, 1] },
        { type: "circle", name: "pin", role: "region", center: [1, 0.5], radius: 0.25 },
      ],
    },
    boundary: [{ on: "left", value: [0, 0] }],
  },
});

test("a change of unit converts the materials of regions too, also while another study is shown", () => {
  expect(withUnit(part, "MPa").materials[0].plain.E).toBe(200_000);
  expect(withUnit(switchStudy(part, "cell"), "MPa").drafts.hmm.materials[0].plain.E).toBe(200_000);
});

test("a drawn part goes to 3D as its own extrusion, with its regions and supports", () => {
  const { macro, materials } = switchDimension(part, 3);
  expect(macro.mesh.shapes.map(({ name }) => name)).toEqual(["plate", "pin"]);
  expect(macro.mesh.height).toBeGreaterThan(0);
  expect([macro.boundary[0].value, materials[0].plain.E]).toEqual([[0, 0, 0], 200]);
});

test("a part is extruded also while another study is shown, and its extrusion flattens to the same part", () => {
  const solid = switchDimension(switchStudy(part, "cell"), 3);
  expect(solid.study).toBe("cell");
  const { macro, materials } = parseCase(switchStudy(switchDimension(solid, 2), "hmm"));
  expect(macro.mesh.shapes).toEqual(part.macro.mesh.shapes);
  expect(macro.boundary).toEqual([{ on: "plate:4", value: [0, 0] }]);
  expect(materials[0].plain.E).toBe(200);
});

test("a sweep keeps a number of the case through every switch, in the drafts too", () => {
  const swept = (path) => ({ ...part, vary: { path, from: 0.1, to: 0.4, target: 1 } });
  expect(switchPhysics(swept("phases.1.E"), "conduction").vary).toEqual({ path: "phases.1.a", from: 0.1, to: 0.4 });
  const radius = swept("micro.shapes.0.radius");
  expect(switchDimension(radius, 3).vary.path).toBe("micro.shapes.0.radius");
  for (const kind of ["generated", "pixels", "formula", "random"]) {
    const next = switchStudy(switchMicroKind(switchStudy(radius, "cell"), kind), "hmm");
    expect(sweptNumbers(next, next.vary).length).toBeGreaterThan(0);
  }
});

test("another kind of cell keeps wide sampling windows coarse", () => {
  const wide = withSamplingKind(switchPhysics(part, "conduction"), "parabolic");
  expect(switchMicroKind(wide, "generated").resolution).toBe(16);
});

test("a ring gets a support when a change of physics opens it", () => {
  const macro = { mesh: { kind: "box", size: [1], cells: [4] }, boundary: [{ on: "left", periodic: "right" }] };
  const ring = parseCase({ version: 1, study: "hmm", dimension: 1, micro: { kind: "formula", a: 1 }, macro });
  expect(switchPhysics(ring, "elasticity").macro.boundary).toEqual([{ on: "left", value: [0] }]);
});

test("a part of discontinuous elements is one that its solver takes in 3D, and in 2D again", () => {
  const flat = switchPhysics(part, "conduction");
  const macro = { ...flat.macro, solver: "dg", element: "P3", dg: { safety: 2, refine: ["x1 > 1"] } };
  const solid = switchDimension({ ...flat, macro }, 3);
  expect(solid.macro).toMatchObject({ solver: "dg", element: "P2", dg: { safety: 2 } });
  expect([solid, switchDimension(solid, 2)].map(refusalOf)).toEqual([undefined, undefined]);
});
