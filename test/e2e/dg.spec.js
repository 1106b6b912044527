import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const SQUARE = {
  study: "hmm",
  micro: { kind: "formula", a: 1 },
  resolution: 2,
  macro: { mesh: { kind: "box", size: [1, 1], cells: [4, 4] }, source: 1, boundary: [{ on: "all", value: 0 }] },
};

async function openDiscontinuous(lab) {
  await lab.openCase(SQUARE);
  await lab.page.getByRole("combobox", { name: "Macro solver" }).selectOption("dg");
  await expect(lab.region("Jumps and conservation")).toContainText("Interfaces40");
}

test("a clicked triangle is split, the link keeps it, and edges can still be picked @long", async ({ lab, page }) => {
  await openDiscontinuous(lab);
  await expect(page.locator(".flux-arrows")).toBeVisible();
  await expect(page.getByRole("radio", { name: "Quads" })).toHaveCount(0);
  await expect(page.getByRole("radiogroup", { name: "Macro degree p" }).getByRole("radio")).toHaveText(["1", "2", "3"]);
  await lab.choose("Split elements");
  await lab.click(PART, [0.45, 0.3]);
  // Three inner sides are new, and each of the three old ones is now two.
  const card = lab.region("Jumps and conservation");
  await expect(card).toContainText("46, 6 at hanging nodes");
  await expect(page.getByRole("group", { name: "Mesh quality" })).toContainText("35 triangles");

  const link = await lab.link();
  await lab.button("Remove 1 split").click();
  await expect(card).toContainText("Interfaces40");
  await page.goto("about:blank");
  await lab.open(link);
  await expect(card).toContainText("46, 6 at hanging nodes");
  await lab.click(PART, [1, 0.4]);
  await expect(page.locator(".edge.selected")).toHaveAttribute("aria-label", "Edge right");
});

test("too small a penalty is explained, plotted and mended @long", async ({ lab, page }) => {
  await openDiscontinuous(lab);
  await lab.choose("α / edge length");
  await lab.box("Penalty α").fill("2");
  await expect(page.getByText(/α = 2 is below the threshold of stability, α = 2.965/)).toBeVisible();
  const facets = lab.region("The facets, polluted").getByRole("application");
  const before = await facets.getAttribute("data-orbit");
  await facets.press("ArrowLeft");
  await expect(facets).not.toHaveAttribute("data-orbit", before);

  await lab.button("Sweep the penalty").click();
  await expect(lab.region("Least eigenvalue against the penalty")).toContainText("stable from here");
  expect(await violationsIn(page)).toEqual([]);
  await lab.button("Use the safe penalty").click();
  await expect(lab.region("The solution's facets")).toBeVisible();
  expect(Number(await lab.figure("Worst element's imbalance"))).toBeLessThan(1e-12);
});
