import { expect } from "@playwright/test";
import { test } from "./lab.js";

const phases = [{ a: 1 }, { a: 10 }];

test("@long a disc on fitted elements nears its true conductivity, and the lab says how far to trust each mesh", async ({
  lab,
}) => {
  const micro = { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.309019362 }] };
  await lab.openCase({ study: "cell", micro, phases, resolution: 16 });
  await lab.button("How far can I trust it?").click();
  const card = lab.region("How far to trust it");
  const bound = async (name) => Number(await card.getByRole("row", { name }).getByRole("cell").first().textContent());
  await expect(card).toContainText(/Mesh error: about \d[\d.]* %/);
  expect(await bound("At least")).toBeLessThanOrEqual(1.652036);
  expect(await bound("At most")).toBeGreaterThanOrEqual(1.652036);
  expect(await lab.entry("k11")).toBeGreaterThan(await bound("At most"));

  await lab.choose("Fitted triangles");
  await lab.choose("2");
  await expect(card).toContainText(/Mesh error: about 0\.00\d+ %, falling at order [34]/);
  expect(await lab.entry("k11")).toBeCloseTo(1.652036, 4);
  expect(await lab.hover("Field in the cell", [0.5, 0.5])).toMatch(/Flux \|q\| = 2\.4/);
});

test("pitfall 8: the unpaired nodes of a mesh are marked, with two ways on", async ({ lab }) => {
  const nodes = [
    [0, 0],
    [0, 0.5],
    [0, 1],
    [1, 0],
    [1, 0.4],
    [1, 1],
  ];
  const micro = {
    kind: "mesh",
    nodes,
    cells: [
      [0, 3, 4, 1],
      [1, 4, 5, 2],
    ],
    data: [1, 1],
  };
  await lab.openCase({ study: "cell", micro, phases }, "error");
  await expect(lab.page.locator(".unpaired circle.missing")).toHaveCount(2);
  await lab.button("Use Dirichlet coupling").click();
  expect(await lab.entry("k11")).toBe(10);
  await lab.button("Undo").click();
  await lab.button("Solve it on pixels").click();
  expect(await lab.entry("k22")).toBe(10);
});
