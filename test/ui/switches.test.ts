import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { withUnit } from "../../src/ui/edits/phases.ts";
import { switchDimension } from "../../src/ui/edits/physics.ts";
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
