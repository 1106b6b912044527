import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const BAR = {
  study: "hmm",
  micro: { kind: "formula", a: "2 + sin(2*pi*y1)" },
  resolution: 16,
  macro: {
    mesh: { kind: "box", size: [1, 0.5], cells: [32, 2] },
    boundary: [
      { on: "left", value: 0 },
      { on: "right", value: 2 },
    ],
  },
};

test("@long a linear case is made nonlinear from the menus, and a click opens a cell at its own u", async ({
  lab,
  page,
}) => {
  const solver = page.getByRole("combobox", { name: "Macro solver" });
  await lab.openCase(BAR);
  await solver.selectOption({ label: "Nonlinear, a(x, y, u)" });
  await page.getByRole("combobox", { name: "Law in u" }).selectOption({ label: "Rises, as 1 + u²" });
  await expect(lab.region("The iteration")).toContainText("Order of convergence");
  // √3 ∫ (1 + u²) du over the height ½.
  expect(Number(await lab.figure("Inflow at fixed values")) / ((Math.sqrt(3) * 7) / 3)).toBeCloseTo(1, 2);

  await page.getByLabel("Compare with ordinary elements").check();
  await expect(lab.region("With and without windows")).toContainText("Unresolved");
  await page.getByRole("application", { name: PART, exact: true }).scrollIntoViewIfNeeded();
  await lab.click(PART, [0.8, 0.3]);
  await expect(page.getByText(/^Window at .*where u = 1\.[78]/)).toBeVisible();
  await expect(page.getByRole("region", { name: /^k\(u\) at \(0\.[78]/ })).toBeVisible();
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);

  await solver.selectOption({ label: "Continuous elements" });
  await expect(lab.box("Material at u")).toHaveValue(/^1\.[78]/);
  await lab.settled();
});

test("@long a diverging run is explained, and its button mends it", async ({ lab }) => {
  const micro = { kind: "formula", a: "1.2 + 30*exp(-30*(u - 0.5)^2) + sin(2*pi*y1)" };
  const nonlinear = { tabulate: true, halving: false, fallback: false };
  await lab.openCase({
    ...BAR,
    micro,
    sampling: { aligned: true },
    macro: { ...BAR.macro, solver: "nonlinear", nonlinear },
  });
  const card = lab.region("The iteration");
  await expect(card).toContainText("Newton's method diverged");
  await expect(card).toContainText("not converged");
  await lab.button("Allow the fallback").click();
  await expect(card).toContainText("The fixed-point iteration took over.");
  await expect(card).not.toContainText("not converged");
});
