import { expect } from "@playwright/test";
import { violationsIn } from "./audit.js";
import { PART, test } from "./lab.js";

const BEAM = {
  study: "hmm",
  physics: "elasticity",
  micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.3 }] },
  phases: [{ E: 1 }, { E: 10 }],
  resolution: 12,
  macro: {
    mesh: { kind: "box", size: [3, 1], cells: [6, 2] },
    boundary: [
      { on: "left", value: [0, 0] },
      { on: "right", traction: [0, -0.001] },
    ],
  },
};

async function expectAccessible(page, selector) {
  expect(await violationsIn(page, selector)).toEqual([]);
}

test("@long the routes are compared on the whole part or on a sample, and the card says which", async ({
  lab,
  page,
}) => {
  await lab.openCase(BEAM);
  await page.getByLabel("Compare FE-HMM with FE²").check();
  const card = lab.region("Three routes to the element matrix");
  await expect(card).toContainText("The whole structure was solved by each route");
  const energies = await card.getByRole("row", { name: "Energy norm" }).getByRole("cell").allTextContents();
  expect(energies).toHaveLength(3);
  for (const energy of energies) expect(Number(energy) / Number(await lab.figure("Energy norm"))).toBeCloseTo(1, 5);

  await lab.choose("A sample");
  await expect(card).toContainText("Only a sample: 4 of 12 elements");
  await lab.button("Compare all").click();
  await expect(card).toContainText("The whole structure was solved by each route");
});

test("@long an open window meets Hill-Mandel, and its element follows the pointer and the keys", async ({
  lab,
  page,
}) => {
  await lab.openCase({ ...BEAM, routes: {} });
  await lab.click(PART, [0.3, 0.8]);
  await expect(lab.region("Means of the open window")).toContainText("Hill-Mandel holds");
  await expectAccessible(page, ".card:has(.side-table)");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lab.button("Drag the nodes of its element").click();
  const energy = async () => Number(await lab.figure("Energy ½"));

  await lab.button("Turn").click();
  await expect(page.getByRole("dialog")).toContainText("A rigid motion strains nothing");
  await lab.button("At rest").click();
  await lab.button("Node 2").press("ArrowRight");
  const once = await energy();
  await lab.button("Node 2").press("ArrowRight");
  expect((await energy()) / once).toBeCloseTo(4, 2);
  await lab.button("Node 2").press("Home");
  expect(await energy()).toBe(0);

  const { x, y } = await lab.button("Node 4").boundingBox();
  await page.mouse.move(x + 13, y + 13);
  await page.mouse.down();
  await page.mouse.move(x + 53, y + 13, { steps: 2 });
  await page.mouse.up();
  await expect.poll(async () => (await lab.button("Node 4").boundingBox()).x).toBeCloseTo(x + 40, -0.5);
  expect(await energy()).toBeGreaterThan(once);
  await expectAccessible(page, "[role=dialog]");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
});
