import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { test } from "./lab.js";

const BAR = {
  study: "hmm",
  dimension: 1,
  micro: { kind: "formula", a: "1.1 + sin(2*pi*y1)" },
  resolution: 32,
  macro: { mesh: { kind: "box", size: [1], cells: [10] }, source: 1, boundary: [{ on: "all", value: 0 }] },
};

test("@long a bar becomes a ring whose tail HMM keeps, and too fine a grid is explained", async ({ lab, page }) => {
  await lab.openCase(BAR);
  await page.getByRole("combobox", { name: "Macro solver" }).selectOption({ label: "Waves, finite differences" });
  const card = lab.region("Who keeps the tail?");
  const found = card.getByRole("row", { name: /Micro waves/ });
  await expect(found).toContainText("0.01078");
  // A Fourier series with ω² = Āk²/(1 + ε²mk²) puts the homogenized wave about 0.6 away.
  await expect(card).toContainText(/HMM0\.0\d+Homogenized0\.[56]\d+/);
  await expect(lab.region("Dispersion")).toContainText("Bloch band");
  await expect(page.getByRole("heading", { name: "Sampling windows" })).toBeHidden();
  await expect(lab.region("Micro problem").getByRole("img")).toBeVisible();

  await card.getByLabel("Correction matrix").uncheck();
  await expect(found).toContainText("0.02156");
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);

  await page.getByRole("slider", { name: "Macro cells" }).fill("150");
  await lab.settled("error");
  await expect(lab.alert).toContainText("at most 124 cells");
  await page.getByLabel("Run even if unstable").check();
  await expect(page.getByText(/blew up, and the run was stopped/)).toBeVisible();
});
