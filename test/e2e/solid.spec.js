import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const ROWS = ["00000000", "00000000", "00011000", "00111100", "00111100", "00011000", "00000000", "00000000"];
const PORE = {
  physics: "elasticity",
  micro: { kind: "pixels", size: [8, 8], data: Array.from(ROWS.join(""), Number) },
  phases: [{ name: "Matrix", E: 100, nu: 0.3 }, { void: true }],
};

async function expectAccessible(page) {
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);
}

test("@long a cell is put into the test machine, and its path is edited", async ({ lab, page }) => {
  await lab.openCase({ study: "cell", ...PORE });
  await lab.button("Load it past yield…").click();
  await lab.box("Yield stress σ₀").fill("1");
  await lab.box("Hardening h").fill("2");
  await lab.box("Leg 1, strain 11").fill("0.05");
  await page.getByRole("combobox", { name: "Usual tests" }).selectOption("Confined stretch");
  await expect(lab.region("Test machine")).toContainText("Plastic strain");
  await expect(lab.region("Stress and strain")).toContainText("Step 10: 1.19802 at 0.05");
  await page.getByRole("slider", { name: "Place on the path" }).fill("4");
  await expect(lab.region("Stress and strain")).toContainText("Step 4: 0.933686 at 0.02");
  const link = await lab.link();
  await page.goto("about:blank");
  await lab.open(link);
  await expect(lab.region("Stress and strain")).toContainText("Step 4: 0.933686 at 0.02");
  await expectAccessible(page);

  await lab.box("Hardening h").fill("0");
  await page.getByRole("combobox", { name: "Usual tests" }).selectOption("Tension");
  await lab.button("Leg 1, 11: driven by strain").click();
  await lab.box("Leg 1, stress 11").fill("2");
  await expect(page.getByText(/The run stopped at .* of leg 1/)).toBeVisible();

  await lab.choose("Conduction");
  await lab.settled();
  await expect(lab.region("Cell solution")).toBeVisible();
});

test("@long a part is made plastic, compared with the staggered scheme, and opened at a point", async ({
  lab,
  page,
}) => {
  const boundary = [
    { on: "left", value: [0, 0] },
    { on: "right", value: [null, 1] },
  ];
  const macro = { mesh: { kind: "box", size: [8, 2], cells: [8, 2] }, element: "P1", boundary };
  await lab.openCase({ study: "hmm", ...PORE, macro });
  await lab.choose("Plastic: FE²");
  await lab.box("Yield stress σ₀").fill("1");
  await lab.box("Hardening h").fill("2");
  await lab.box("Load factors").fill("1");
  await page.getByRole("combobox", { name: "Compare with" }).selectOption({ label: "Staggered" });
  await expect(lab.region("What it cost")).toContainText('"Monolithic" needs 54 % of the factorisations');
  await expect(lab.region("Load curve")).toContainText("Step 10: 0.175070 at 1");

  await lab.click(PART, [0.6, 0.3]);
  await expect(lab.region("The cell at (0.67, 0.33)")).toContainText("Step 10");
  await expect(page.getByRole("application", { name: "Field in the loaded cell" })).toBeVisible();
  await page.getByRole("slider", { name: "Load factor", exact: true }).fill("3");
  await expect(lab.region("The cell at (0.67, 0.33)")).toContainText("Step 3");
  await lab.settled();
  await expectAccessible(page);

  await lab.choose("Elastic");
  await lab.settled();
  await expect(lab.region("Load curve")).toBeHidden();
  await expect(page.getByRole("application", { name: "Microstructure editor" })).toBeVisible();
});
