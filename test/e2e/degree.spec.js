import { expect } from "@playwright/test";
import { PART, test } from "./lab.js";

const SECTOR = {
  type: "path",
  name: "ring",
  points: [
    [1, 0],
    [2, 0],
    [0, 2],
    [0, 1],
  ],
  arcs: [0, 90, 0, -90],
};

test("@long raising the degree on a coarse mapped grid gives Lamé's cylinder, and a hole frees the mesh", async ({
  lab,
  page,
}) => {
  await lab.openCase({
    study: "hmm",
    physics: "elasticity",
    micro: { kind: "formula", E: 1, nu: 0 },
    resolution: 2,
    compare: { homogenized: true },
    macro: {
      mesh: { kind: "drawing", shapes: [SECTOR], size: 0.5, mapped: [2, 3] },
      element: "Q1",
      boundary: [
        { on: "ring:1", value: [null, 0] },
        { on: "ring:3", value: [0, null] },
        { on: "ring:4", pressure: 1 },
      ],
    },
  });
  // u = (r + 4/r)/3, so the pressure does the work 5π/6.
  const miss = async () => Math.abs(Number(await lab.figure("Energy norm")) - Math.sqrt((5 * Math.PI) / 6));
  expect(await miss()).toBeGreaterThan(0.02);
  await page.getByLabel("Macro degree p").getByRole("radio", { name: "4" }).click();
  await expect.poll(miss).toBeLessThan(2e-5);

  await expect(page.locator("text.companion")).toHaveText("Homogenized");
  await lab.button("Deformed shape").first().click();
  await page.getByRole("combobox", { name: "Field on the structure" }).selectOption({ label: "Strain energy density" });
  // (1 + 16/r⁴)/9 at r = 1.1, which lies within a cell.
  const readout = await lab.hover(PART, [1.1 * Math.cos(0.7), 1.1 * Math.sin(0.7)]);
  expect(Math.abs(Number(/= (\S+)/.exec(readout)[1]) - 1.3254)).toBeLessThan(0.04);

  await lab.choose("Draw a circle");
  await lab.drag(PART, [1, 1], [1.2, 1]);
  await expect(page.getByText("meshed freely and not with a mapped grid").first()).toBeVisible();
});
