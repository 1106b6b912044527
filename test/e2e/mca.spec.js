import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { test } from "./lab.js";

const MATRIX = { name: "Matrix", E: 1000, nu: 0.3 };
const PARTICLE = { name: "Particle", E: 2000, nu: 0.2 };
const micro = { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.25, phase: 1 }] };

test("@long a part of cells within cells is loaded past yield, and opened scale by scale", async ({ lab, page }) => {
  const boundary = [
    { on: "left", value: [0, 0] },
    { on: "right", value: [0.1, null] },
  ];
  await lab.openCase({
    study: "hmm",
    physics: "elasticity",
    micro,
    phases: [{ ...MATRIX, cell: { micro, phases: [MATRIX, PARTICLE], resolution: 8 } }, PARTICLE],
    resolution: 8,
    macro: { mesh: { kind: "box", size: [4, 2], cells: [8, 4] }, element: "P1", boundary },
  });
  await lab.button("Load it past yield…").click();
  await expect(page.getByRole("combobox", { name: "Law of Matrix, scale 3" })).toHaveValue(/./);
  const scales = lab.region("Clusters of each scale");
  await expect(scales.getByRole("img")).toHaveCount(3);
  await expect(lab.region("Unknowns and errors")).toContainText("2,736");

  await lab.settled();
  // The particle in the middle of scale 2 has no cell beneath it.
  await scales.getByRole("img", { name: "Clusters of scale 2" }).click();
  await expect(scales.getByRole("img")).toHaveCount(2);

  await page.getByRole("combobox", { name: "Compare with other clusters" }).selectOption("Finite elements in the part");
  await expect(lab.region("Unknowns and errors")).toContainText("FE-SCA");
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);
});
