import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { encodeFragment, withView } from "../../src/case/link.ts";
import { readCase } from "../../src/io/case-file.ts";
import { whole } from "./audit.js";
import { CELL, Lab, laidOut, PART, test as base } from "./lab.js";

/** Layers of conductivity 1 and 3, so that k11 = 1.5 and k22 = 2. */
const LAYERS = {
  study: "cell",
  title: 'Layers "A" <b>&',
  micro: { kind: "pixels", size: [2, 2], data: [0, 1, 0, 1] },
  phases: [{ a: 1 }, { name: "Ply", a: 3 }],
  checks: [{ label: "Harmonic mean", value: "tensor.0.0", expected: 1.5, tolerance: 1e-6 }],
};

const linkOf = (site, keys, view = {}) =>
  `${site}#${withView(encodeFragment(readCase(JSON.stringify({ version: 1, ...keys }))), view)}`;
const demo = (name) => JSON.parse(readFileSync(`public/demos/${name}.json`, "utf8"));
const menu = (page, name) => page.getByRole("combobox", { name, exact: true });
const surface = (page, name) => page.getByRole("application", { name, exact: true });
const roughly = (json) =>
  JSON.stringify(JSON.parse(json), (_, own) => (typeof own === "number" ? own.toFixed(4) : own));

/** These tests start from links of their own, without the welcome case. */
const test = base.extend({
  lab: async ({ page, site }, provide) => {
    const lab = new Lab(page, site);
    await provide(lab);
    expect(lab.faults).toEqual([]);
  },
  /** Serves HTML from another origin than the lab's, as a course page would. */
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that are needed from this pattern.
  host: async ({}, provide) => {
    let html = "";
    const server = createServer((_, response) => response.writeHead(200, { "Content-Type": "text/html" }).end(html));
    await once(server.listen(0, "127.0.0.1"), "listening");
    await provide((body) => {
      html = `<!doctype html><title>A course</title>${body}`;
      return `http://127.0.0.1:${server.address().port}/`;
    });
    server.close();
    server.closeAllConnections();
  },
});

async function follow(lab, link) {
  await lab.page.goto("about:blank");
  await lab.open(link);
}

test("a link carries the view and the notes, and neither is an edit of the problem", async ({ lab, page, site }) => {
  await lab.open(linkOf(site, LAYERS));
  await menu(page, "Load on the cell").selectOption({ index: 1 });
  await lab.settled();
  await page.evaluate(() => {
    const root = document.documentElement;
    new MutationObserver(() => (window.ran ||= root.dataset.status === "running")).observe(root, { attributes: true });
  });
  const [field] = await menu(page, "Field in the cell").selectOption({ index: 2 });
  await lab.drag("Field in the cell", [0.5, 0.5], [0.7, 0.6]);
  await lab.button("Zoom in").last().click();
  const camera = await surface(page, "Field in the cell").getAttribute("data-camera");
  await expect(lab.button("Undo")).toBeDisabled();
  await lab.button("Share").click();
  await lab.box("Notes").fill("Look at <i>this</i>");
  const link = await lab.box("Link").inputValue();
  expect(await page.evaluate(() => window.ran)).toBeFalsy();

  await follow(lab, link);
  await expect(menu(page, "Load on the cell")).toHaveValue("1");
  await expect(menu(page, "Field in the cell")).toHaveValue(field);
  await laidOut(page);
  expect(roughly(await surface(page, "Field in the cell").getAttribute("data-camera"))).toBe(roughly(camera));
  await expect(page.locator(".notes")).toHaveText("Look at <i>this</i>");
  await expect(lab.region("Checks").getByLabel("passed")).toHaveCount(1);
  const { values } = JSON.parse(execFileSync(process.execPath, ["dist/node/homlab.js", "run", link]));
  expect(values.tensor[0][0]).toBeCloseTo(1.5, 6);

  await lab.open(link.slice(0, -10));
  await expect(page.locator(".toast")).toContainText("The case itself is whole");
  await expect(menu(page, "Load on the cell")).toHaveValue("0");
  await lab.box("Conductivity of phase 1").fill("9");
  expect(await lab.entry("k11")).toBe(1.8);
  await expect(lab.region("Checks")).toHaveCount(0);
});

test("a pin is compared with the next result, and back and forward lose no edit", async ({ lab, page, site }) => {
  await lab.open(linkOf(site, LAYERS));
  await lab.button("Pin to compare").click();
  await lab.box("Conductivity of phase 1").fill("9");
  const card = lab.region("Pinned and now");
  await expect(card).toContainText("Conductivity of Ply: 3 → 9");
  await expect(card.getByRole("row", { name: "k₁₁" }).getByRole("cell")).toHaveText([
    "1.5000",
    "1.8000",
    "+0.300",
    "+20.0 %",
  ]);
  await lab.button("Go back to the pinned case").click();
  expect(await lab.entry("k11")).toBe(1.5);
  await lab.box("Conductivity of phase 1").fill("4");
  await page.goBack();
  await expect(lab.box("Conductivity of phase 1")).toHaveValue("9");
  await page.goForward();
  await expect(lab.box("Conductivity of phase 1")).toHaveValue("4");
  expect(await lab.entry("k11")).toBe(1.6);
});

test("an embed offers the ticked controls, and leaves the visitor's work and history alone", async ({
  lab,
  page,
  site,
  host,
}) => {
  await lab.open(linkOf(site, LAYERS));
  await lab.button("Share").click();
  await lab.choose("Embed");
  await page.getByRole("checkbox", { name: "Conductivity of Ply" }).check();
  await expect(page.frameLocator("iframe").getByRole("slider")).toHaveCount(1);
  const snippet = await lab.box("Snippet").inputValue();

  const course = await page.context().newPage();
  await course.goto(host(snippet));
  const frame = course.frameLocator("iframe");
  await expect(course.locator("iframe")).toHaveAttribute("title", LAYERS.title);
  const entries = await course.evaluate(() => history.length);
  await frame.getByRole("textbox", { name: "Conductivity of Ply" }).fill("9");
  await expect(frame.locator("[data-entry=k11]")).toHaveText("1.800000");
  await expect(frame.getByRole("textbox")).toHaveCount(1);
  const onward = () => frame.getByRole("link", { name: "Open in the lab" }).getAttribute("href");
  await expect.poll(async () => readCase(await onward()).phases[1].a).toBe(9);
  expect((await onward()).startsWith(`${site}#`)).toBe(true);
  await frame.getByRole("button", { name: "Start again" }).click();
  await expect(frame.locator("[data-entry=k11]")).toHaveText("1.500000");
  expect(await course.evaluate(() => history.length)).toBe(entries);
  await course.close();
  expect(await page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes("work")))).toEqual([]);
  // The course page is the test's own.
  lab.faults = lab.faults.filter((fault) => !/^request to http:\/\/127\.0\.0\.1:\d+\/$/.test(fault));
});

test("@long the report is of a finished run only, and Escape ends a presentation", async ({ lab, page, site }) => {
  await lab.open(linkOf(site, LAYERS));
  await lab.button("Present").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(LAYERS.title);
  expect(await page.locator(".colour-bar").evaluate((bar) => bar.currentCSSZoom)).toBe(1.5);
  await lab.button("QR code").click();
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(lab.button("End the presentation")).toBeVisible();
  await page.keyboard.press("Escape");

  await lab.button("Share").click();
  await lab.button("Printable report").click();
  const report = page.getByRole("article", { name: "The report" });
  await expect(report.locator(".report-figures img")).toHaveCount(2);
  await expect(report).toContainText(/1: Ply, a = 3.*1\.500000.*Harmonic mean.*Nonnenmacher/s);
  expect(readCase(await report.getByRole("link").getAttribute("href"))).toMatchObject(LAYERS);
  await page.keyboard.press("Escape");

  await lab.box("Conductivity of phase 1").fill("-1");
  await lab.settled("error");
  await lab.button("Share").click();
  await lab.button("Printable report").click();
  await expect(page.getByRole("dialog")).toContainText("needs a finished run");
});

test("@long a link carries a picked point with its zoom, a time, a sweep's point, an orbit and slices", async ({
  lab,
  page,
  site,
}) => {
  async function survives(read) {
    await lab.settled();
    await laidOut(page);
    const before = await read();
    await follow(lab, await lab.link());
    await expect.poll(read).toEqual(before);
  }
  await lab.open();
  await lab.click(PART, [0.3, 0.3]);
  await menu(page, "Field in the window").selectOption({ index: 1 });
  await menu(page, "Field on the structure").selectOption({ index: 1 });
  await lab.button("Zoom in").first().click();
  await survives(async () => [
    await page.getByText(/^Window at/).textContent(),
    await menu(page, "Field in the window").inputValue(),
    await menu(page, "Field on the structure").inputValue(),
    roughly(await surface(page, CELL).getAttribute("data-camera")),
  ]);

  await follow(lab, linkOf(site, demo("wave-pulse")));
  await page.getByRole("slider", { name: "Time" }).fill("7");
  await survives(() => page.getByRole("slider", { name: "Time" }).inputValue());

  const sweep = { ...LAYERS, checks: [], study: "resonance", sizes: [1, 2], methods: [{ kind: "dirichlet" }] };
  await follow(lab, linkOf(site, sweep, { estimate: { method: 0, R: 2 } }));
  await expect(menu(page, "Field in the window")).toBeVisible();
  await follow(lab, linkOf(site, sweep, { estimate: { method: 0, R: 1e6 }, picked: [1], "sweep.hologram": 1 }));
  await expect(menu(page, "Field in the window")).toHaveCount(0);

  await follow(lab, linkOf(site, { ...demo("sphere-array"), resolution: 8 }));
  await lab.choose("Slices");
  await page.getByRole("slider", { name: "Cut along y" }).press("ArrowLeft");
  await surface(page, "Field in the cell").press("ArrowLeft");
  await survives(async () => [
    await page.getByRole("radio", { name: "Slices" }).getAttribute("data-state"),
    await page.getByRole("slider", { name: "Cut along y" }).inputValue(),
    roughly(await surface(page, "Field in the cell").getAttribute("data-orbit")),
  ]);
});

test("@long back and forward pass through a lesson, a demo and a case too long for the address", async ({
  lab,
  page,
  site,
}) => {
  await lab.open(`${site}?lesson=averaging`);
  await expect(lab.box("Title")).toHaveValue(/^Lesson/);
  const entries = await page.evaluate(() => history.length);
  expect(entries).toBe(2);
  const data = Array.from(createHash("shake128", { outputLength: 400 * 400 }).digest(), (byte) => byte % 64);
  await lab.openCase({
    ...LAYERS,
    title: "From a file",
    micro: { kind: "pixels", size: [400, 400], data },
    phases: Array.from({ length: 64 }, () => ({ a: 2 })),
    resolution: 8,
  });
  await lab.button("Close the course").click();
  await lab.box("Conductivity of phase 1").fill("9");
  await lab.button("Share").click();
  await lab.choose("QR code");
  await expect(page.getByRole("dialog")).toContainText("a QR code holds at most 2,953");
  await page.keyboard.press("Escape");
  expect(new URL(page.url()).hash.length).toBe(0);
  await lab.button("Gallery").click();
  await page.getByRole("button", { name: demo("square-inclusion").title }).click();
  await expect(lab.region("Checks")).toBeVisible();
  expect(await page.evaluate(() => history.length)).toBe(entries + 2);

  // Neither memory nor the autosave is to help.
  await page.reload();
  await page.evaluate(() => localStorage.clear());
  await lab.settled();
  await page.goBack();
  await expect(lab.box("Title")).toHaveValue("From a file");
  await expect(lab.box("Conductivity of phase 1")).toHaveValue("9");
  await page.goBack();
  await expect(lab.box("Title")).toHaveValue(/^Lesson/);
  await expect(page.getByRole("article", { name: "Lesson" })).toBeVisible();
  await page.goForward();
  await page.goForward();
  await expect(lab.region("Checks")).toBeVisible();
  await expect(page.getByRole("article", { name: "Lesson" })).toHaveCount(0);
});

test("@long embeds work side by side, and where storage is closed", async ({ page, site, host }) => {
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  const frames = ["full", "none"].map(
    (mode) =>
      `<iframe id="${mode}" width="900" height="440" src="${linkOf(`${site}?embed=${mode}`, LAYERS)}"></iframe>`,
  );
  const [full, none] = ["#full", "#none"].map((id) => page.frameLocator(id));
  for (const closed of [false, true]) {
    if (closed)
      await page.addInitScript(() => {
        for (const name of ["localStorage", "sessionStorage"])
          Object.defineProperty(window, name, {
            get() {
              throw new DOMException("Access is denied.", "SecurityError");
            },
          });
      });
    await page.goto(host(frames.join("")));
    await expect(none.locator("[data-entry=k11]")).toHaveText("1.500000");
    await expect(none.getByRole("textbox").or(none.getByRole("radio"))).toHaveCount(0);
    await expect(full.getByRole("link", { name: "Open in the lab" })).toBeVisible();
    await full.getByRole("textbox", { name: "Conductivity of phase 1" }).fill("9");
    await expect(full.locator("[data-entry=k11]")).toHaveText("1.800000");
  }
  expect(faults).toEqual([]);
});

test("@long the ways of sharing pass axe", async ({ lab, page, site }) => {
  async function check() {
    await whole(page);
    const { violations } = await new AxeBuilder({ page }).exclude("iframe").analyze();
    const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(grave.map(({ id, nodes }) => `${id} ${nodes[0].html}`)).toEqual([]);
  }
  await lab.open(linkOf(site, LAYERS));
  await lab.button("Pin to compare").click();
  await lab.button("Present").click();
  await expect(lab.button("End the presentation")).toBeVisible();
  await check();
  await lab.button("QR code").click();
  for (const tab of ["Embed", "Link"]) {
    await lab.choose(tab);
    await check();
  }
  await lab.button("Printable report").click();
  await expect(lab.button("Print")).toBeEnabled();
  await check();
  await follow(lab, linkOf(`${site}?embed=chosen&controls=phases.1.a,coupling,accuracy,nonsense`, LAYERS));
  await expect(page.getByRole("slider")).toHaveCount(1);
  await check();
});
