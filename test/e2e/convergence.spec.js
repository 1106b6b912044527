import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { test } from "./lab.js";

const PLATE = {
  study: "hmm",
  micro: { kind: "formula", a: "2+cos(2*pi*y1)" },
  resolution: 8,
  sampling: { aligned: true },
  macro: { mesh: { kind: "box", size: [1, 1], cells: [8, 8] }, source: 1, boundary: [{ on: "all", value: 0 }] },
  probes: [[0.25, 0.5]],
};

const chip = (card, group, name) => card.getByRole("group", { name: group }).getByRole("button", { name, exact: true });

test("@long a part shows its orders against H and h, its recovered flux, and gives its table", async ({
  lab,
  page,
}) => {
  await lab.openCase(PLATE);
  await lab.button("Does it converge?").click();
  const card = lab.region("Convergence");
  const table = lab.region("Errors and orders");
  await expect(card.getByRole("img", { name: /Local order of the recovered flux\. Median (1\.9|2\.0)/ })).toBeVisible();
  await expect(table).toContainText(/Micro 8 × 8: slope (1\.9|2\.0)\d \(expected 2\)/);
  await lab.choose("H¹");
  await expect(table).toContainText(/slope (0\.9|1\.0)\d \(expected 1\)/);

  await card.getByLabel("Optimal strategies").check();
  await chip(card, "Micro mesh ×", "½").click();
  await expect(card.locator(".legend")).toContainText(/Micro 4 × 4.*Micro 8 × 8.*L² strategy.*H¹ strategy/);
  await lab.settled();
  const [download] = await Promise.all([page.waitForEvent("download"), card.getByText("the whole table").click()]);
  expect(await readFile(await download.path(), "utf8")).toMatch(
    /"Error in L²".*"H¹ strategy","level",0\.0625,0\.125,/s,
  );

  await lab.choose("Against h");
  await lab.choose("Entries");
  await expect(table).toContainText(/A₁₁: slope (1\.9|2\.0)\d \(expected 2\)/);

  await lab.button("Close the convergence study").click();
  await page.getByLabel("Recover smooth stresses or fluxes").check();
  await expect(lab.region("Recovered flux")).toContainText(/q₁ at \(0\.25, 0\.5\)-0\.1[23]/);
});

test("@long a study that cannot be made says why, and the case stays solved", async ({ lab }) => {
  await lab.openCase({ ...PLATE, convergence: { reference: "exact" } }, "error");
  await expect(lab.region("Convergence")).toContainText('The case has no "exact" solution');
  await expect(lab.region("Two-scale solution")).toContainText("Energy norm");
  await lab.page.getByLabel("Reference", { exact: true }).selectOption("2");
  await lab.settled();
});

test("the lesson is answered from the convergence study @long", async ({ lab, page, site }) => {
  await lab.open(`${site}?lesson=orders`);
  await page.getByLabel("Reference", { exact: true }).selectOption("exact");
  await expect(page.getByText(/The curve ends in a/)).toBeVisible();
  await chip(lab.region("Convergence"), "Micro mesh ×", "½").click();
  await expect(page.getByText(/The plateaus are at 3\.\d+\s% and 0\.8\d+\s%/)).toBeVisible();
});
