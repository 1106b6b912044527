import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { test } from "./lab.js";

const SPECIMEN = {
  shapes: [{ type: "rectangle", name: "prism", corner: [0, 0], size: [20, 40] }],
  thickness: 20,
  grips: [
    { on: "prism:1", move: [0, 0] },
    { on: "prism:3", move: [0, 1] },
  ],
};

test("@long the speed jumps during a film, a link repeats that, and the other rate experiments follow", async ({
  lab,
  page,
}) => {
  await lab.openCase({
    study: "concrete",
    experiment: "prism",
    prism: { specimen: SPECIMEN, rate: 0.001, inertia: false },
    dif: { rates: [10], directions: ["tension"] },
  });
  const peak = lab
    .region("The test")
    .locator("div", { hasText: /^Peak σ\*/ })
    .last();
  const slow = await peak.textContent();
  const film = page.getByRole("slider", { name: "Nominal strain" });
  await film.fill("30");
  await page.getByRole("button", { name: "Multiply the speed by 1000" }).click();
  await expect(page.getByLabel("Place of jump 1")).toHaveValue("7.75e-5");
  await lab.settled();
  await expect(peak).not.toHaveText(slow);
  const jumped = await peak.textContent();
  await page.getByRole("button", { name: "Pause" }).click();

  const link = await lab.link();
  await page.getByRole("button", { name: "Remove jump 1" }).click();
  await expect(peak).toHaveText(slow);
  await page.goto(link);
  await expect(peak).toHaveText(jumped);

  const experiment = page.getByRole("combobox", { name: "Experiment" });
  await experiment.selectOption({ label: "Strength against strain rate" });
  await expect(lab.region("Dynamic increase factor")).toContainText("Tension, with inertia");
  await expect(lab.region("Beside the paper")).toContainText(/Tension, no inertia1\.[34]/);
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results", ".time-slider")).toEqual([]);

  await page.getByText("Testing machine").click();
  await page.getByLabel("Time step, s").fill("1e-5");
  await expect(lab.alert).toContainText("unstable");

  await experiment.selectOption({ label: "One strut" });
  await expect(page.getByRole("img", { name: "At 0.2 /s the domain is 1.300 times" })).toBeVisible();
  await page.getByRole("textbox", { name: "Strain rate, 1/s" }).fill("10");
  await expect(page.getByRole("img", { name: "At 10 /s the domain is 1.495 times" })).toBeVisible();
});
