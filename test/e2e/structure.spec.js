import { expect } from "@playwright/test";
import { decodeLink } from "../../src/case/link.ts";
import { laidOut, PART, test } from "./lab.js";

/** A bar of conductivity 2 and length 2, through which a flux of 1 flows. */
const BAR = {
  study: "hmm",
  micro: { kind: "formula", a: 2 },
  resolution: 4,
  macro: {
    mesh: { kind: "drawing", shapes: [{ type: "rectangle", name: "bar", corner: [0, 0], size: [2, 1] }], size: 0.2 },
    boundary: [
      { on: "bar:4", value: 0 },
      { on: "bar:2", flux: 1 },
    ],
  },
};

const meshOf = async (lab) => decodeLink(await lab.link()).macro.mesh;
const surfaceOf = (page) => page.getByRole("application", { name: PART, exact: true });

test("with the mouse: a region, its own cell, a notch, a bend, a fillet and finer quads", async ({ lab, page }) => {
  await lab.openCase(BAR);
  await lab.choose("Draw a rectangle");
  await lab.choose("Region");
  await lab.drag(PART, [1.01, 0.01], [1.99, 0.99]);
  await page.getByRole("group", { name: "Shape", exact: true }).getByLabel("Conductivity of region1").fill("4");
  expect(await lab.figure("u at the nodes")).toBe("0 to 0.750000");
  await page
    .getByRole("group", { name: "Shape", exact: true })
    .getByLabel("Material of region1", { exact: true })
    .selectOption("cell");
  await lab.button("Close the card").click();
  await lab.box("Conductivity a").fill("10");
  expect(await lab.figure("u at the nodes")).toBe("0 to 0.600000");
  await lab.click(PART, [0.5, 0.4]);
  await expect(lab.box("Conductivity a")).toHaveValue("2");
  expect(await lab.figure("Open window")).toBe("2.000, 2.000");

  await lab.choose("Draw a circle");
  await lab.choose("Cut");
  await lab.drag(PART, [0.5, 1], [0.7, 1]);
  await lab.button("Close the card").click();
  await lab.click(PART, [2, 0.3]);
  await lab.drag(PART, [2, 0.5], [1.793, 0.5]);
  await lab.click(PART, [0, 0]);
  await lab.box("Radius of the rounding").fill("0.25");
  await lab.button("Round the corner").click();
  await lab.choose("Refine the mesh");
  await lab.drag(PART, [0.5, 0.5], [0.6, 0.5]);
  await lab.choose("Quads");
  await lab.settled();
  await expect(page.getByRole("group", { name: "Mesh quality" })).toContainText(/\d+ quads.*Angles from [2-9]\d/);
  const { macro } = decodeLink(await lab.link());
  expect(macro.mesh).toMatchObject({
    shapes: [
      {
        points: [
          [0, 0.25],
          [0.25, 0],
          [2, 0],
          [2, 1],
          [0, 1],
        ],
        arcs: [90, 0, -90, 0, 0],
      },
      { role: "region", corner: [1, 0], size: [1, 1] },
      { role: "cut", center: [0.5, 1], radius: 0.2 },
    ],
    refine: [{ at: [0.5, 0.5], radius: 0.1 }],
  });
  expect(macro.boundary.map(({ on }) => on)).toEqual(["bar:5", "bar:3"]);
});

test("with the keyboard alone: typed points, arrow keys, an arc and a support", async ({ lab, page }) => {
  const { keyboard } = page;
  const enter = async (...texts) => {
    for (const text of texts) await keyboard.type(`${text}\n`);
  };
  await lab.openCase(BAR);
  await surfaceOf(page).focus();
  await keyboard.press("l");
  await page.getByRole("radio", { name: "New part" }).press("Space");
  await surfaceOf(page).focus();
  await enter("0, 0", "1,5,2");
  await expect(lab.alert).toContainText("With decimal commas");
  await keyboard.press("Control+a");
  await enter("@30, 0");
  await keyboard.press("Escape");
  await keyboard.press("a");
  await enter("35, 5", "30, 10");
  await keyboard.press("Escape");
  await keyboard.press("l");
  await enter("30<180", "");
  await expect(lab.alert).toContainText("no support");
  await lab.button("Edge part:4").press("Enter");
  await page.getByRole("radio", { name: "Fixed value" }).press("Space");
  await lab.settled();

  await surfaceOf(page).focus();
  for (const key of [
    "c",
    "ArrowRight",
    "ArrowLeft",
    "Enter",
    "ArrowUp",
    "ArrowUp",
    "Enter",
    "Control+d",
    "Shift+ArrowRight",
  ])
    await keyboard.press(key);
  await lab.settled();
  const [outline, hole, copy] = (await meshOf(lab)).shapes;
  expect(outline).toMatchObject({
    points: [
      [0, 0],
      [30, 0],
      [30, 10],
      [0, 10],
    ],
    arcs: [0, 180, 0, 0],
  });
  expect([hole.role, hole.center[1], copy.center[1], copy.radius]).toEqual(["cut", 5, 5, hole.radius]);
  expect(copy.center[0] - hole.center[0]).toBeGreaterThan(2.5 * hole.radius);
  await surfaceOf(page).press("Delete");
  expect((await meshOf(lab)).shapes).toHaveLength(2);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 800 } });

  test("with a finger: a tapped outline, a dragged corner and a support", async ({ lab, page, context }) => {
    const tap = async (...points) => {
      await surfaceOf(page).scrollIntoViewIfNeeded();
      for (const point of points) await page.touchscreen.tap(...(await lab.spot(PART, point)));
    };
    await lab.openCase(BAR);
    await page.getByRole("radio", { name: "Draw lines" }).tap();
    await page.getByRole("radio", { name: "New part" }).tap();
    await tap([0, 0], [1.5, 0], [1, 0.3]);
    await lab.button("Take back the last point").tap();
    await tap([1.5, 0.5], [0, 0.5]);
    await lab.button("Close the path").tap();
    await expect(lab.alert).toContainText("no support");

    const session = await context.newCDPSession(page);
    const [from, to] = [await lab.spot(PART, [1.5, 0.5]), await lab.spot(PART, [1, 0.5])];
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: from[0], y: from[1] }] });
    await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: to[0], y: to[1] }] });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await tap([0.75, 0]);
    await page.getByRole("radio", { name: "Fixed value" }).tap();
    await lab.settled();
    expect((await meshOf(lab)).shapes[0].points).toEqual([
      [0, 0],
      [1.5, 0],
      [1, 0.5],
      [0, 0.5],
    ]);
    await laidOut(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });
});

test("@long a face of an extrusion is clicked and held, and its sketch takes a boss", async ({ lab, page }) => {
  await lab.openCase(
    {
      ...BAR,
      dimension: 3,
      macro: { mesh: { ...BAR.macro.mesh, height: 0.2 }, element: "Q1", boundary: [{ on: "back", flux: 5 }] },
    },
    "error",
  );
  await expect(async () => {
    await surfaceOf(page).click();
    await expect(page.getByRole("group", { name: "Edge condition" })).toContainText("Face front of “bar”", {
      timeout: 1000,
    });
  }).toPass();
  await lab.choose("Fixed value");
  expect(await lab.figure("u at the nodes")).toBe("0 to 0.500000");
  await lab.choose("Sketch");
  await lab.choose("Draw a circle");
  await lab.drag(PART, [1, 0.5], [1.3, 0.5]);
  await lab.box("To z").fill("0.6");
  await lab.settled();
  expect((await meshOf(lab)).shapes[1]).toMatchObject({ role: "add", z: [0, 0.6] });
});
