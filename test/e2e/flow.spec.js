import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { violationsIn } from "./audit.js";
import { CELL, PART, test } from "./lab.js";

test("@long a drawn cell is turned to flow, gains a third scale, and is zoomed into from a part", async ({
  lab,
  page,
}) => {
  const micro = { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.309019 }] };
  await lab.openCase({ study: "cell", micro, phases: [{ a: 1 }, { a: 10 }] });
  await page.getByRole("radio", { name: "Flow" }).click();
  // 1/102.90, of Sangani and Acrivos.
  await expect(page.locator("[data-entry=k11]")).toContainText("0.00971");
  await expect(lab.region("Cell solution").locator("path.streamlines").last()).toBeVisible();
  const [x, y] = await lab.spot(CELL, [0.5, 0.6]);
  const solid = async () =>
    decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } }))
      .data.slice(0, 3)
      .join();
  await expect.poll(solid).toBe("240,166,60");
  await expect(page.getByRole("radio", { name: "Sampling error" })).toHaveCount(0);

  await page.getByRole("combobox", { name: "Kind of phase 1" }).selectOption("Fluid");
  await expect(page.getByRole("alert")).toContainText("no solid");
  await page.getByRole("combobox", { name: "Kind of phase 1" }).selectOption("Solid");
  await page.getByRole("button", { name: "Add a larger scale" }).click();
  const scales = lab.region("From the cell to its pores");
  await expect(scales).toContainText("0.00971");

  await page.getByRole("radio", { name: "Structure" }).click();
  await expect(lab.region("Darcy flow")).toContainText("Flow out through outline:2");
  await page.getByRole("application", { name: PART, exact: true }).click();
  await expect(scales).toContainText("The cell at x =");
  const cell = scales.getByRole("application", { name: "Flow in the Stokes-Brinkman cell" });
  const { width, height } = await cell.boundingBox();
  await cell.click({ position: { x: width / 2 - 70, y: height / 2 + 30 } });
  await expect(scales).toContainText(/Its pores at y = \(0\.[12]/);
  expect(await violationsIn(page)).toEqual([]);

  await page.getByRole("radio", { name: "Conduction" }).click();
  await expect(lab.region("Two-scale solution")).toContainText("Energy norm");
});
