import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { storedKeys } from "../../src/io/stored/stored-result.ts";
import { audit, PHONE } from "./audit.js";
import { laidOut, test } from "./lab.js";

/** Layers whose harmonic mean is 1, so the two halves of the pulse are at x = ±t. */
const ring = (time, cells = 100, keys = {}) => ({
  study: "hmm",
  dimension: 1,
  micro: { kind: "formula", a: "1/(1 + sin(2*pi*y1)/2)" },
  resolution: 16,
  epsilon: 0.02,
  macro: {
    mesh: { kind: "box", origin: [-1], size: [2], cells: [cells] },
    element: "P2",
    boundary: [{ on: "left", periodic: "right" }],
    time: { scheme: "leapfrog", initial: "exp(-100*x1^2)", ...time },
  },
  ...keys,
});
const COMPARED = { cut: { from: [-1], to: [1] }, compare: { resolved: true, homogenized: true, elements: 8 } };
const PULSE = ring({ end: 0.6, step: 0.0025 }, 100, COMPARED);

const PLATE = {
  study: "hmm",
  micro: { kind: "formula", a: "2" },
  resolution: 2,
  macro: {
    mesh: { kind: "box", size: [1, 1], cells: [8, 8] },
    boundary: [{ on: "all", value: "0" }],
    time: { initial: "sin(pi*x1)*sin(pi*x2)", step: 0.01, end: 0.05 },
  },
  cut: { from: [0, 0.5], to: [1, 0.5] },
};

const sliderOf = (page) => page.getByRole("slider", { name: "Time", exact: true });
const frameOf = async (page) => Number(await sliderOf(page).inputValue());
const curvesOf = (page) => page.getByRole("application", { name: /^Moving curves/ });
const axesOf = async (page) => JSON.parse(await curvesOf(page).getAttribute("data-axes"));

/** The saved video's frames and length, and by how much its first and last pictures differ when it is played. */
async function watchVideo(page, start) {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  const bytes = readFileSync(await download.path());
  const input = new Input({ source: new BufferSource(bytes), formats: ALL_FORMATS });
  const { packetCount } = await (await input.getPrimaryVideoTrack()).computePacketStats();
  const changed = await page.evaluate(async (content) => {
    const video = document.createElement("video");
    const heard = (name) => new Promise((resolve) => video.addEventListener(name, resolve, { once: true }));
    video.src = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0))]));
    await heard("loadeddata");
    const pictures = [];
    for (const time of [0.01, video.duration - 0.01]) {
      video.currentTime = time;
      await heard("seeked");
      const pen = new OffscreenCanvas(320, 180).getContext("2d");
      pen.drawImage(video, 0, 0, 320, 180);
      // Leaves out the top rows, where the time is written.
      pictures.push(pen.getImageData(0, 20, 320, 160).data);
    }
    return pictures[0].filter((value, at) => Math.abs(value - pictures[1][at]) > 40).length / pictures[0].length;
  }, bytes.toString("base64"));
  return { name: download.suggestedFilename(), frames: packetCount, seconds: await input.computeDuration(), changed };
}

test("@long three waves play on steady axes, by mouse, keys and the space-time picture", async ({ lab, page }) => {
  await lab.openCase(PULSE);
  await laidOut(page);
  const slider = sliderOf(page);
  const axes = await axesOf(page);
  await lab.button("Play").click();
  await expect.poll(() => frameOf(page), { intervals: [50] }).toBeLessThan(60);
  await expect.poll(() => frameOf(page), { intervals: [50] }).toBeGreaterThan(5);
  await slider.press("Space");
  await expect(lab.button("Play")).toBeVisible();
  await slider.press("Home");
  await slider.press("ArrowRight");
  await expect(page.locator(".time-slider")).toContainText("t = 0.005000");
  expect(await axesOf(page)).toEqual(axes);

  // The picture's rows take its height less 5 pixels above and 33 below.
  const pictures = lab.region("Space and time").getByRole("img");
  await expect(pictures).toHaveCount(3);
  const { height } = await pictures.first().boundingBox();
  await pictures.first().click({ position: { x: 100, y: 5 + (height - 38) / 6 } });
  expect(Math.abs((await frameOf(page)) - 100)).toBeLessThanOrEqual(1);

  await slider.fill("100");
  const { x, y, width } = await curvesOf(page).boundingBox();
  const spot = (at) => [x + 56 + ((width - 72) * (at + 1)) / 2, y + 60];
  await page.mouse.move(...spot(0.5));
  const heights = async () =>
    [...(await page.locator(".readout").textContent()).matchAll(/= (\S+)/g)].map(([, u]) => Number(u));
  await expect.poll(heights).toEqual([0, 1, 2].map(() => expect.closeTo(0.5, 1)));
  await page.mouse.down();
  await page.mouse.move(...spot(0.9));
  await page.mouse.up();
  expect((await axesOf(page))[0]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0.9, 1)]);
  await curvesOf(page).dblclick();
  expect(await axesOf(page)).toEqual(axes);

  const [table] = await Promise.all([page.waitForEvent("download"), lab.button("CSV").click()]);
  expect(readFileSync(await table.path(), "utf8")).toContain("Macro u at t = 0.5");

  await lab.button("Homogenized u").click();
  await expect(pictures).toHaveCount(2);
  await lab.button("Curves alone").click();
  await expect(lab.region("Microstructure")).toBeHidden();
  await lab.button("Curves alone").click();
  await lab.button("Save a video").click();
  expect(await audit(page)).toEqual([]);
});

test("@long a run is seen as it goes, and what there is of a cancelled one still plays", async ({ lab, page }) => {
  await lab.openCase(ring({ end: 600 }, 1000), /running|error/);
  const run = page.getByRole("button", { name: /^Run/ });
  await expect(run.or(sliderOf(page))).toBeVisible();
  if (await run.isVisible()) await run.click();
  await expect.poll(() => frameOf(page), { intervals: [100] }).toBeGreaterThan(1);
  await expect(curvesOf(page)).toBeVisible();
  await expect(lab.button("Save a video")).toBeDisabled();
  await sliderOf(page).fill("1");
  await lab.button("Cancel").click();
  expect(await frameOf(page)).toBe(1);
  await sliderOf(page).press("End");
  const newest = await frameOf(page);
  expect(newest > 1 && newest < 600).toBe(true);
  await lab.button("Play").click();
  await expect.poll(() => frameOf(page), { intervals: [20] }).toBeLessThan(newest);
});

test("@long videos of the curves and the field hold every frame, or the browser's lack is named", async ({
  lab,
  page,
}) => {
  await lab.openCase(PLATE);
  await sliderOf(page).fill("2");
  await page.getByRole("combobox", { name: "Playing speed" }).selectOption("2");
  for (const subject of ["curves", "field"]) {
    await lab.button("Save a video").click();
    const video = await watchVideo(page, () => lab.button(`Of the ${subject}`).click());
    // Five steps at twice the pace of five seconds, and the last frame's own time.
    expect(video).toMatchObject({ frames: 6, seconds: expect.closeTo(3, 1) });
    expect(video.name).toMatch(new RegExp(`^from-a-file-${subject}\\.(mp4|webm)$`));
    expect(video.changed).toBeGreaterThan(0.003);
    expect(await frameOf(page)).toBe(2);
  }
  await page.evaluate(() => delete window.VideoEncoder);
  await lab.button("Save a video").click();
  await lab.button("Of the curves").click();
  await expect(page.getByText("This browser cannot record video.")).toBeVisible();
});

/** A stored result of the plate, whose six frames are said to be those of a load that rises and falls. */
function loadedPlate() {
  const homlab = (args, input) =>
    execFileSync(process.execPath, ["dist/node/homlab.js", ...args], { input, stdio: "pipe" });
  const text = JSON.stringify({ version: 1, ...PLATE, micro: { kind: "formula", a: "2 + x1" } });
  const file = JSON.parse(homlab(["merge", "-"], homlab(["run", "-", "--shard", "1/1", "--threads", "1"], text)));
  const { release, shards, seconds, result } = file.stored;
  const loaded = { ...result, times: [0, 1, 2, 3, 1.5, 0], timeAxis: { name: "Load factor", symbol: "λ" } };
  return Buffer.from(JSON.stringify(storedKeys(file.case, loaded, { release, shards, seconds })));
}

test.describe("on a phone", () => {
  test.use({ ...PHONE, colorScheme: "dark" });

  test("@long the player fits, also for steps of a load, and a tap on the picture goes to its step", async ({
    lab,
    page,
  }) => {
    await lab.dropFile("merged.json", loadedPlate());
    const picture = lab.region("Space and load factor").getByRole("img");
    const { height } = await picture.boundingBox();
    await picture.tap({ position: { x: 100, y: 5 + (height - 38) / 4 } });
    await expect(page.getByRole("slider", { name: "Load factor" })).toHaveValue("4");
    await expect(page.locator(".time-slider")).toContainText("λ = 1.500");
    expect(await audit(page)).toEqual([]);
  });
});
