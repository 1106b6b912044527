import { expect } from "@playwright/test";
import { audit } from "./audit.js";
import { LAYERS, PART, test } from "./lab.js";

const zoomed = (page) => expect(page.locator(".nested-zoom")).toHaveAttribute("aria-busy", "false");
const entriesOf = (page, level) => page.getByRole("listitem", { name: `Level ${level}`, exact: true }).locator("dd");
const pictureOf = (page, level) => page.getByRole("button", { name: `Coefficient of level ${level}` });

test("@long a phase of a drawing gets a finer cell, which the zoom opens", async ({ lab, page }) => {
  await lab.openCase({ ...LAYERS, phases: [{ a: 1 }, { a: 10 }] });
  await lab.button("Add a finer scale").click();
  await page.getByLabel("Geometry of level 2").selectOption("acrossY");
  // Layers of 1 and 10 across y, within layers across x.
  await expect(entriesOf(page, 1)).toHaveText(["1.6923", "1.4091", "0"]);
  await expect(entriesOf(page, 2)).toHaveText(["5.5000", "1.8182", "0"]);
  await lab.settled();
  await zoomed(page);
  expect(await audit(page)).toEqual([]);

  await pictureOf(page, 1).press("ArrowRight");
  await expect(page.getByText("This element is of a plain phase")).toBeVisible();
  await pictureOf(page, 1).click({ position: { x: 20, y: 20 } });
  await expect(entriesOf(page, 2)).toHaveCount(3);

  await page.getByLabel("Number of scales").selectOption("3");
  await expect(entriesOf(page, 3)).toHaveCount(3);
  await page.getByLabel("Number of scales").selectOption("1");
  await expect(page.locator(".nested-zoom")).toHaveCount(0);
  expect(await lab.entry("k22")).toBeCloseTo(5.5, 5);
});

test("@long a part is balanced, and a cascade that would not finish is explained", async ({ lab, page }) => {
  await lab.openCase({
    study: "hmm",
    micro: { kind: "formula", a: "(1+x1)*(2+sin(2*pi*y1))*(2+cos(2*pi*z1))", nested: [{ resolution: 4 }] },
    resolution: 4,
    sampling: { aligned: true },
    macro: { mesh: { kind: "box", size: [1, 1], cells: [49, 49] }, source: 1, boundary: [{ on: "all", value: 0 }] },
  });
  await lab.click(PART, [0.5, 0.5]);
  await expect(lab.region("Zoom through the levels")).toContainText(/Under \(0\.[45]/);
  await lab.button("Balance for H¹").click();
  await expect(lab.box("Elements n on level 2")).toHaveValue("7");
  await lab.button("Balance for L²").click();
  await expect(lab.box("Elements per period")).toHaveValue("49");
  await page.getByLabel("Solve equal cells once").uncheck();
  await expect(lab.alert).toContainText(/past the limit of 1 hour.*would fit/);
  await expect(lab.region("Cost of the levels")).toContainText("92,236,816");
});
