import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { test } from "./lab.js";

const CELL = {
  study: "cell",
  physics: "elasticity",
  micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.4, 0.45], radius: 0.3 }] },
  phases: [
    { name: "Matrix", E: 100, nu: 0.3, plasticity: { kind: "linear", yield: 0.5, h: 4 } },
    { name: "Fibre", E: 500, nu: 0.2 },
  ],
  resolution: 15,
  test: { steps: 20, path: [{ strain: [0.1, 0, 0] }] },
};

test("@long clusters are chosen from the menu, follow their slider, and are reused for damage", async ({
  lab,
  page,
}) => {
  await lab.openCase(CELL);
  await page.getByRole("combobox", { name: "Micro model" }).selectOption({ label: "Clusters (SCA)" });
  const card = page.getByRole("region", { name: "Clusters", exact: true });
  await expect(card).toContainText("24 clusters");
  await card.getByRole("slider").fill("3");
  await expect(card).toContainText("6 clusters");

  await page.getByRole("combobox", { name: "Compare with" }).selectOption({ label: "Full cell" });
  await expect(card.getByRole("img", { name: "Full cell" })).toBeVisible();
  // An edit during a slow run replaces the worker, and the database would go with it.
  await lab.settled();
  await page.getByRole("checkbox", { name: "Damage", exact: true }).check();
  await expect(lab.region("Strength")).toContainText("yes");
  await expect(card).toContainText("The database was reused.");
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);
});
