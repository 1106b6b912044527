import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { test } from "./lab.js";

const CELL = {
  study: "cell",
  physics: "elasticity",
  resolution: 12,
  micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.25 }] },
  phases: [
    { name: "Cast aluminium A356", E: 100, nu: 0.3, plasticity: { kind: "linear", yield: 1, h: 2 } },
    { void: true },
  ],
  test: { path: [{ strain: [0.04, -0.04, 0] }], deflated: { clusters: 10, most: 16 } },
};

test("@long deflated clusters are chosen, split and compared from the page", async ({ lab, page }) => {
  await lab.openCase(CELL);
  await page.getByRole("combobox", { name: "Micro model" }).selectOption({ label: "Deflated clusters" });
  await page.getByRole("combobox", { name: "Compare with" }).selectOption({ label: "All elements" });
  const maps = lab.region("Clusters and plastic strain");
  await expect(maps.getByRole("img")).toHaveCount(2);
  await expect(maps).toContainText("16 clusters at step");
  await expect(lab.region("Step lengths")).toBeVisible();
  await page.getByRole("combobox", { name: "Steps", exact: true }).selectOption({ label: "Constant" });
  await expect(lab.region("What it cost")).toContainText("200 constant steps");
  await lab.settled();
  const axes = lab.region("Stress and strain").locator(".nsewdrag");
  await expect.poll(async () => (await axes.boundingBox()).height).toBeGreaterThan(110);
  expect(await page.locator(".phase-law b").evaluate((name) => name.scrollWidth - name.clientWidth)).toBe(0);
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);
});
