import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const PLATE = {
  study: "hmm",
  physics: "elasticity",
  micro: { kind: "shapes" },
  phases: [{ E: 384.6, nu: 0.237 }],
  resolution: 2,
  macro: {
    mesh: {
      kind: "drawing",
      shapes: [{ type: "rectangle", name: "plate", corner: [0, 0], size: [300, 200] }],
      size: 30,
    },
    boundary: [
      { on: "plate:4", value: [0, 0] },
      { on: "plate:2", traction: [1, 0] },
    ],
    fracture: { grainSize: 25, divisions: 1, threshold: 0.003, step: 0.3, until: 0.4 },
  },
};

test("@long a plate is notched with the mouse and broken, and its film, cell and curves follow", async ({
  lab,
  page,
}) => {
  await lab.openCase(PLATE);
  await lab.choose("Fracture");
  // The player takes its room from the picture.
  await expect(page.getByRole("slider", { name: "Load step" })).toBeVisible();
  await lab.region("Grains").getByRole("button", { name: "Draw a notch" }).click();
  await lab.drag(PART, [150, 0], [150, 60]);
  await expect(lab.button("Shape notch1")).toBeVisible();
  await page.getByLabel("Compare with the direct run").check();
  const summary = lab.region("Strength and cost");
  await expect(summary).toContainText("Against the direct run");
  await lab.settled();
  await expect(summary.getByRole("row", { name: "Outcome" })).toHaveText("Outcomebrokenbroken");
  await expect(page.getByRole("radio", { name: "Direct run" })).toBeChecked();

  const structure = lab.region("Structure");
  const broken = structure.locator('.grain-boundaries [data-damage="1"]');
  await expect(broken).toHaveAttribute("d", /^M/);
  await lab.button("Deformed shape").click();
  expect(await lab.hover(PART, [150, 75])).toMatch(/^Grain \d+/);

  const curve = lab.region("Load curve");
  await lab.plotted(curve);
  await curve.locator(".scatterlayer .point").first().hover({ force: true });
  await expect(curve.locator(".hovertext")).toBeVisible();
  await page.mouse.down();
  await page.mouse.up();
  await expect(curve).toContainText(/Step [1-3]:/);

  await page.getByRole("slider", { name: "Load step" }).fill("0");
  await expect(broken).toHaveAttribute("d", "");
  await expect(curve).toContainText("Step 0: 0 at 0");
  await page.getByRole("combobox", { name: "Field on the structure" }).selectOption({ label: "Mesh error (ZZ)" });
  expect(await lab.hover(PART, [150, 75])).toMatch(/^A triangle with a cell\nMesh error/);

  await lab.click(PART, [40, 150]);
  await expect(lab.region("Cell")).toContainText("damage up to 0.");
  await page.getByRole("slider", { name: "Load step" }).fill("3");
  await expect(lab.region("Cell")).toContainText(/damage up to (0\.\d*[1-9]|\d\.\d+e-)/);
  await lab.settled();
  expect(await violationsIn(page, ".side", ".results")).toEqual([]);

  await lab.button("Add a pin").click();
  await expect(structure.locator(".pin-marks")).toHaveAttribute("d", /^M/);
  await lab.box("x of pin 1").fill("900");
  await expect(lab.alert).toContainText("none is near (900, 0)");
  await lab.button("Remove pin 1").click();

  await lab.choose("Elastic");
  await expect(lab.region("Microstructure")).toBeVisible();
  await lab.settled();
});
