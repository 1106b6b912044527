import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const BAR = {
  study: "hmm",
  dimension: 1,
  micro: { kind: "formula", a: "sqrt(2) + sin(2*pi*y1)" },
  epsilon: 0.025,
  sampling: { aligned: true },
  macro: { mesh: { kind: "box", size: [1], cells: [8] }, source: 1, boundary: [{ on: "all", value: 0 }] },
};

const PLATE = {
  study: "hmm",
  micro: { kind: "formula", a: "(1 + 3*(x1 > 0.5)) * (1.25 + sin(2*pi*y2))" },
  resolution: [1, 64],
  sampling: { aligned: true },
  macro: { mesh: { kind: "box", size: [1, 1], cells: [8, 8] }, source: 1, boundary: [{ on: "all", value: 0 }] },
};

test("a steady bar becomes a wave, whose variants and stability limit are at hand @long", async ({ lab, page }) => {
  await lab.openCase(BAR);
  await page.getByRole("combobox", { name: "Macro solver" }).selectOption("wave");
  await lab.box("End time").fill("1");
  const card = lab.region("The waves at the end");
  await expect(card).toContainText("Its mass correction m0.009096");
  await page.getByRole("checkbox", { name: "Run plain FE-HMM beside it" }).check();
  await expect(card.getByRole("rowheader")).toHaveText(["FE-HMM-L", "FE-HMM", "Homogenized", "Resolved"]);
  await expect(lab.region("Distance from the resolved wave")).toBeVisible();
  expect(await violationsIn(page)).toEqual([]);

  await page.getByRole("combobox", { name: "Micro problem" }).selectOption("flux");
  await expect(card.getByRole("rowheader").first()).toHaveText("Flux-averaging FE-HMM-L");
  await lab.choose("Cubic flux");
  await expect(lab.region("An element's stiffness matrix").getByRole("cell")).toHaveCount(16);
  await lab.box("Time step").fill("0.1");
  await expect(page.getByText(/is unstable: on this mesh, the fourth-order scheme needs one under/)).toBeVisible();
});

test("a plane wave is drawn as a surface, and a clicked element shows its speeds @long", async ({ lab, page }) => {
  await lab.openCase(PLATE);
  await page.getByRole("combobox", { name: "Macro solver" }).selectOption("wave");
  await expect(lab.region("The wave as a surface").getByRole("application")).toBeVisible();
  const speeds = lab.region("Wave speed by direction");
  await expect(speeds).toContainText("Fastest1.118 at 0°");
  await lab.settled();
  await lab.click(PART, [0.8, 0.45]);
  await expect(speeds).toContainText("Fastest2.236 at 0°");
  await lab.choose("Steady");
  await expect(page.getByRole("combobox", { name: "Macro solver" })).toHaveValue("continuous");
  await expect(lab.box("Source f")).toHaveValue("1");
});
