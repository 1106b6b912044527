import { spawn } from "node:child_process";
import { once } from "node:events";
import { test as base, expect as baseExpect } from "@playwright/test";

// The benchmark uses a `Lab` too, where no configuration sets the patience.
const expect = baseExpect.configure({ timeout: 30_000 });

export const CELL = "Microstructure editor";
export const PART = "Structure editor";

/** Equal layers of conductivity 1 and 9: the harmonic mean across them is 1.8, and the plain mean along them 5. */
export const LAYERS = {
  study: "cell",
  micro: { kind: "shapes", shapes: [{ type: "rectangle", center: [0.25, 0.5], size: [0.5, 1], phase: 1 }] },
  phases: [{ a: 1 }, { a: 9 }],
  resolution: 4,
};

/** Runs in the page. Whether every view has its code, and every picture has heard of its size, which takes a frame. */
function isLaidOut() {
  const knowsSize = (surface) => {
    const overlay = surface.querySelector(":scope > svg[width]");
    const size = ["width", "height"].map((side) => overlay?.getAttribute(side));
    return !overlay || size.join() === [surface.clientWidth, surface.clientHeight].join();
  };
  const surfaces = [...document.querySelectorAll(".surface")];
  return !Number(document.documentElement.dataset.awaited) && surfaces.every(knowsSize);
}

/** To be awaited before a place on the page is read, since the views may arrive after the numbers. */
export function laidOut(page) {
  return expect.poll(() => page.evaluate(isLaidOut), { message: "the views are laid out", intervals: [20] }).toBe(true);
}

/** Drives one tab of the lab as a user would, and notes any console error or request to another origin. */
export class Lab {
  faults = [];

  constructor(page, site) {
    this.page = page;
    this.site = site;
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("pageerror", (error) => this.faults.push(error.stack));
    page.context().on("request", (request) => {
      if (/^(?:http|ws)/.test(request.url()) && !request.url().startsWith(site))
        this.faults.push(`request to ${request.url()}`);
    });
  }

  async open(address = this.site, status = "done") {
    await this.page.goto(address);
    await this.settled(status);
  }

  /** Opens a case through the Open button's file chooser. */
  async openCase(keys, status = "done") {
    await this.openFile("case.json", Buffer.from(JSON.stringify({ version: 1, title: "From a file", ...keys })));
    await expect(this.box("Title")).toHaveValue("From a file");
    await this.settled(status);
  }

  async openFile(name, buffer) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("Open").click()]);
    await chooser.setFiles({ name, buffer, mimeType: "application/octet-stream" });
  }

  async dropFile(name, bytes) {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(content)], fileName));
        return transfer;
      },
      [name, [...bytes]],
    );
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
  }

  settled(status = "done") {
    return expect(this.page.locator("html")).toHaveAttribute("data-status", status);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  box(name) {
    return this.page.getByRole("textbox", { name, exact: true });
  }

  region(name) {
    return this.page.getByRole("region", { name, exact: true });
  }

  choose(name) {
    return this.page.getByRole("radio", { name, exact: true }).click();
  }

  get alert() {
    return this.page.getByRole("alert");
  }

  /** An entry of the tensor on screen, once the lab has settled. */
  async entry(name) {
    await this.settled();
    return Number(await this.page.locator(`[data-entry=${name}]`).textContent());
  }

  async figure(name) {
    await this.settled();
    return this.page.locator(".figures div", { hasText: name }).locator("dd").textContent();
  }

  /** Waits for a region's plots to show the finished run. To be drawn again would move their points and end a hover. */
  async plotted(region) {
    await this.settled();
    await laidOut(this.page);
    await expect(region.locator(".plot[aria-busy=true]")).toHaveCount(0);
  }

  /** Where a point of the model is on the page. */
  async spot(viewport, [x, y]) {
    await laidOut(this.page);
    const { left, top, width, height, camera } = await this.page
      .getByRole("application", { name: viewport, exact: true })
      .evaluate((surface) => ({ ...surface.getBoundingClientRect().toJSON(), camera: surface.dataset.camera }));
    const [centreX, centreY, pixel] = JSON.parse(camera);
    return [left + width / 2 + (x - centreX) / pixel, top + height / 2 - (y - centreY) / pixel];
  }

  async click(viewport, ...points) {
    for (const point of points) await this.page.mouse.click(...(await this.spot(viewport, point)));
  }

  /** The readout follows the pointer with a delay, so that of an earlier place is first sent away. */
  async hover(viewport, point) {
    const readout = this.page.locator(".readout");
    await this.page.mouse.move(0, 0);
    await expect(readout).toHaveCount(0);
    await this.page.mouse.move(...(await this.spot(viewport, point)));
    return readout.textContent();
  }

  async drag(viewport, start, ...points) {
    await this.page.mouse.move(...(await this.spot(viewport, start)));
    await this.page.mouse.down();
    for (const point of points) await this.page.mouse.move(...(await this.spot(viewport, point)), { steps: 4 });
    await this.page.mouse.up();
  }

  async link() {
    await this.button("Share").click();
    const link = await this.box("Link").inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }
}

export const test = base.extend({
  /** The built site, served under a sub-path on a free port. */
  site: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads the fixtures that are needed from this pattern.
    async ({}, provide) => {
      const server = spawn(process.execPath, [
        "dist/node/homlab.js",
        "serve",
        "--port",
        "0",
        "--path",
        "/courses/lab/",
      ]);
      await provide(/http\S+/.exec(String((await once(server.stdout, "data"))[0]))[0]);
      server.kill();
    },
    { scope: "worker" },
  ],
  lab: async ({ page, site }, provide) => {
    const lab = new Lab(page, site);
    await lab.open();
    await provide(lab);
    expect(lab.faults).toEqual([]);
  },
});
