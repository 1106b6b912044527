import { expect } from "@playwright/test";
import { decodeLink } from "../../src/case/link.ts";
import { laidOut, PART, test } from "./lab.js";

const PLATE = {
  study: "hmm",
  micro: { kind: "formula", a: 2 },
  resolution: 4,
  macro: {
    mesh: { kind: "drawing", shapes: [{ type: "rectangle", name: "bar", corner: [0, 0], size: [2, 1] }], size: 0.5 },
    boundary: [{ on: "bar:4", value: 0 }],
    source: 1,
  },
};

test("@long a change of dimension follows the latest work, and loses none", async ({ lab, page }) => {
  const source = lab.box("Source f");
  await lab.openCase(PLATE);
  await lab.choose("3D");
  await lab.choose("2D");
  await source.fill("5");
  await lab.choose("3D");
  await expect(source).toHaveValue("5");
  await source.fill("7");
  await lab.choose("2D");
  await expect(source).toHaveValue("5");
  await lab.button("Convert the 3D case instead").click();
  await expect(source).toHaveValue("7");
  await lab.settled();
  expect(decodeLink(await lab.link())).toMatchObject({ dimension: 2, macro: { mesh: { shapes: [{ name: "bar" }] } } });
  await lab.button("Undo").click();
  await expect(source).toHaveValue("5");
  await expect(page.locator(".toast")).toHaveCount(0);
});

test("@long a demo's notes go with its physics, and the tensor is never clipped", async ({ lab, page }) => {
  await expect(page.locator(".notes")).toContainText("Heat runs");
  await lab.choose("Elasticity");
  await expect(page.locator(".notes")).toHaveCount(0);
  const a = [
    [1.1e-12, -2.2e-13],
    [-2.2e-13, 3.3e-12],
  ];
  await lab.openCase({ study: "cell", micro: { kind: "formula", a }, resolution: 4 });
  await page.setViewportSize({ width: 340, height: 800 });
  await laidOut(page);
  const [table, holder] = await Promise.all(
    [".tensor", ".tensor-holder"].map((own) => page.locator(own).boundingBox()),
  );
  expect(table.width).toBeLessThanOrEqual(holder.width);
});

test("@long a meshed part is framed wherever it lies", async ({ lab, page }) => {
  const nodes = [
    [5, 7],
    [6, 7],
    [6, 8],
    [5, 8],
  ];
  const explicit = {
    kind: "explicit",
    nodes,
    cells: [
      [0, 1, 2],
      [0, 2, 3],
    ],
  };
  await lab.openCase({ ...PLATE, macro: { mesh: explicit, boundary: [{ on: "left", value: 0 }] } });
  const surface = page.getByRole("application", { name: PART, exact: true });
  await expect.poll(async () => JSON.parse(await surface.getAttribute("data-camera"))[0]).toBeCloseTo(5.5, 0);
});
