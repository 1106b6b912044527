import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const CHECKERBOARD = {
  study: "hmm",
  micro: { kind: "pixels", size: [2, 2], data: [0, 1, 1, 0] },
  phases: [{ a: 1 }, { a: 10 }],
  resolution: 8,
  macro: {
    mesh: {
      kind: "polygon",
      outline: [
        [0, 0],
        [1, 0],
        [0.8, 1],
        [0, 1],
      ],
      size: 0.4,
    },
    source: 1,
    boundary: [{ on: "left", value: 0 }],
  },
};

test("@long both scales are made nonconforming from the menus, and their views follow", async ({ lab, page }) => {
  await lab.openCase(CHECKERBOARD);
  await page.getByRole("combobox", { name: "Macro solver" }).selectOption({ label: "Nonconforming P1" });
  await page.getByRole("combobox", { name: "Micro model" }).selectOption({ label: "Nonconforming windows" });
  const figures = lab.region("Nonconforming elements");
  await expect(figures).toContainText("3.02428");
  await expect(lab.region("Facets that meet at midpoints").getByRole("application")).toBeVisible();

  await page.getByRole("combobox", { name: "Window solver" }).selectOption({ label: "Q1, direct" });
  await expect(figures).not.toContainText("3.02428");
  await page.getByRole("combobox", { name: "Window solver" }).selectOption({ label: "Nonconforming, direct" });
  await expect(figures).toContainText("3.02428");

  await page.getByLabel("Time the three solvers").check();
  await expect(lab.region("Three periodic solvers").getByRole("row")).toHaveCount(4);
  await page.getByLabel("Plot the tensor error against δ/ε").check();
  await expect(lab.region("Tensor error against δ/ε")).toContainText("Envelope ε/δ");

  await page.getByRole("slider", { name: "δ/ε, in hundredths" }).fill("1.25");
  await expect(figures).toContainText("101");
  await page.getByRole("application", { name: PART, exact: true }).scrollIntoViewIfNeeded();
  await lab.click(PART, [0.4, 0.45]);
  await expect(lab.region("Facets of the open window")).toBeVisible();
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);

  await lab.choose("Elasticity");
  await lab.settled("error");
  await expect(lab.alert).toContainText("Nonconforming elements are for conduction");
});
