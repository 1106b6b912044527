import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { test } from "./lab.js";

const BEAM = {
  study: "hmm",
  physics: "elasticity",
  micro: { kind: "pixels", size: [3, 3], data: [0, 0, 0, 0, 1, 0, 0, 0, 0] },
  phases: [
    { name: "Matrix", E: 100, nu: 0.3, plasticity: { kind: "linear", yield: 1, h: 2 } },
    { name: "Fibre", E: 1000, nu: 0.3 },
  ],
  macro: {
    mesh: { kind: "box", size: [4, 2], cells: [4, 2] },
    solver: "solid",
    solid: { steps: 2 },
    boundary: [
      { on: "left", value: [0, 0] },
      { on: "right", value: [null, 0.2] },
    ],
  },
};

test("@long a network is chosen, trained, compared, saved and loaded from the page", async ({ lab, page }) => {
  await lab.openCase(BEAM);
  await page.getByRole("combobox", { name: "Law of Matrix" }).selectOption({ label: "Elastic, saturating" });
  await page.getByRole("combobox", { name: "Micro model" }).selectOption({ label: "Neural network" });
  await page.getByRole("combobox", { name: "Compare with" }).selectOption({ label: "Full cell" });
  const solution = lab.region("3. Solve with it");
  await expect(solution.getByRole("img")).toHaveCount(3);
  await expect(lab.region("1. Sample the cell")).toContainText("256 solves");
  await expect(lab.region("When it pays")).toContainText("training");
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);

  const error = await solution.getByRole("row", { name: "Mean error" }).textContent();
  const [download] = await Promise.all([page.waitForEvent("download"), lab.button("Save the network").click()]);
  const buffer = readFileSync(await download.path());
  const load = (bytes) =>
    page
      .getByLabel("File of a network")
      .setInputFiles({ name: "own.json", mimeType: "application/json", buffer: bytes });
  await load(buffer.subarray(0, 2000));
  await expect(page.getByRole("dialog")).toContainText("The network is not valid JSON");
  await page.keyboard.press("Escape");
  await load(buffer);
  await expect(solution).toContainText("Saved network");
  await expect(lab.region("2. Train on them")).toHaveCount(0);
  await expect(solution.getByRole("row", { name: "Mean error" })).toHaveText(error);

  await page.getByLabel("Load factors").fill("3");
  await page.keyboard.press("Enter");
  await expect(solution).toContainText("left the training range");
});

test("@long the losses are drawn while the network trains, and the training can be cancelled", async ({ lab }) => {
  // No machine gets through so many epochs before the click.
  const solid = { model: "network", network: { epochs: 100_000 } };
  const phases = [{ E: 100, saturation: 0.06 }, { E: 1000 }];
  await lab.openCase({ ...BEAM, phases, macro: { ...BEAM.macro, solid } }, "error");
  await lab.button("Run").click();
  const training = lab.region("2. Train on them");
  await expect(training).toContainText("Tangent, train");
  await expect(training).toContainText("incomplete");
  await lab.button("Cancel").click();
  await lab.settled("error");
  await expect(lab.region("3. Solve with it")).toHaveCount(0);
});
