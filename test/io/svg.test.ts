import { expect, test } from "vitest";
import { boundsOf, signedArea } from "../../src/geometry/polygon.ts";
import { rasterise } from "../../src/geometry/raster.ts";
import { offerOfDrawing } from "../../src/io/offer.ts";
import { startingConditions } from "../../src/io/starter-part.ts";
import { cellOfDrawing, partOfDrawing } from "../../src/io/svg/drawing-case.ts";
import { expectClose, expectRefusal, formula, run } from "../support.ts";
import { svg } from "./samples.ts";
import { open } from "./support.ts";

const drawingOf = (body, page) => open(svg(body, page)).drawing;
const path = (d) => `<path d="${d}"/>`;

test.each([
  [path("m10 10 30 0 0 20-30 0z"), 600],
  [path("M10 10H40V30h-30"), 600],
  // Archimedes: a parabola's segment is two thirds of its box. The cubic is the same parabola.
  [path("M0 0Q30 60 60 0Z"), 1200],
  [path("M0 0c20 40 40 40 60 0z"), 1200],
  [path("M0 50q15-40 30 0t30 0v50H0z"), 3000],
  [path("M0 50C10 20 20 20 30 50s20 30 30 0v50H0z"), 3000],
  [path("M50 50h20a20 20 0 1 1-20-20z"), 300 * Math.PI],
  [path("M50 50h20a20 20 0 00-20-20z"), 100 * Math.PI],
  [path("M10 50A1 2 0 0 1 50 50z"), 400 * Math.PI],
  [path("M50 20a30 10 90 0 1 0 60a30 10 90 0 1 0-60"), 300 * Math.PI],
  ['<circle cx="50%" cy="50" r="0.25in"/>', 576 * Math.PI],
  ['<ellipse cx="50" cy="50" rx="30" ry="10" transform="rotate(30 50 50) skewX(20)"/>', 300 * Math.PI],
  ['<rect x="5" y="5" width="60" height="40" rx="10"/>', 2000 + 100 * Math.PI],
  ['<g transform="scale(2,3)"><polygon points="0,0 10,0 0,10" transform="matrix(2 0 1 1 5 5)"/></g>', 600],
  [
    '<symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol><use href="#s" width="20" height="30"/>',
    400,
  ],
  ['<g fill="none"><line x2="40"/><path d="M0 30L40 0"/><polyline points="0,30 0,0"/></g>', 600],
  ['<rect width="9" height="9" style="display:none"/><defs><circle r="5"/></defs><rect width="4" height="5"/>', 20],
])("%s encloses %d", (body, area) => {
  const rings = drawingOf(body).figures.flatMap((figure) => figure.rings);
  expectClose(
    rings.map((ring) => Math.abs(signedArea(ring))),
    [area],
    1e-4,
  );
});

test("transforms nest from the inside out, and y is turned to point up", () => {
  const { figures } = drawingOf(
    '<g transform="translate(100 10)"><rect width="20" height="5" transform="rotate(90) scale(2)"/></g>',
  );
  expectClose(
    Object.values(boundsOf(figures[0].rings[0])),
    [
      [90, 50],
      [100, 90],
    ],
    1e-14,
  );
});

/** The phases along the middle row of a page of 8 × 4. */
function middleRow(body) {
  const { micro, phases } = cellOfDrawing(drawingOf(body, "0 0 8 4"));
  expect(micro.period).toEqual([1, 0.5]);
  return Array.from(
    rasterise([8, 4], micro.period, 0, micro.shapes).data.slice(8, 16),
    (phase) => phases[phase].name[0],
  ).join("");
}

test.each([
  ['<path fill="red" d="M1 0h6v4H1zM3 1v2h2V1z"/>', "brrbbrrb"],
  ['<path fill="red" d="M1 0h6v4H1zM3 1h2v2H3z"/>', "brrrrrrb"],
  ['<style>.a{fill:red;fill-rule:evenodd}</style><path class="a" d="M1 0h6v4H1zM3 1h2v2H3z"/>', "brrbbrrb"],
  ['<rect width="4" height="4" fill="green"/><path fill="red" d="M1 0h6v4H1zM3 1v2h2V1z"/>', "grrgbrrb"],
  ['<rect width="100%" height="100%" fill="white"/><rect x="6" width="4" height="4" fill="red"/>', "wwwwwwrr"],
])("holes, colours and the page's edge: %s", (body, row) => expect(middleRow(body)).toBe(row));

test("a plate with a white disc on it is a part with a hole", () => {
  const { mesh } = partOfDrawing(
    drawingOf('<rect x="10" y="10" width="100" height="50"/><circle cx="50" cy="30" r="10" fill="white"/>'),
  );
  expectClose(
    [mesh.outline, ...mesh.holes].map((ring) => Math.abs(signedArea(ring))),
    [5000, 100 * Math.PI],
    5e-4,
  );
});

test.each(["conduction", "elasticity"])("a round part solves at once in %s", async (physics) => {
  const part = offerOfDrawing(drawingOf('<circle cx="50" cy="50" r="40"/>')).part();
  const macro = { mesh: { ...part.mesh, size: 10 }, ...startingConditions(part, physics) };
  const { converged, values } = await run("hmm", {
    physics,
    micro: formula(1, { E: 1, nu: 0.3 }),
    resolution: 2,
    macro,
  });
  expect([converged, values.min, values.max > 0]).toEqual([true, 0, true]);
});

const doubling = Array.from(
  { length: 30 },
  (_, k) => `<g id="g${k + 1}"><use href="#g${k}"/><use href="#g${k}"/></g>`,
).join("");

test.each([
  ["<text>Hello</text>", /no closed outline. Left out: text/],
  [path("M0 0L1 x"), /path "M0 0L1 x" cannot be read/],
  ['<rect width="1,5" height="2"/>', /decimal point/],
  ['<rect width="1" height="2" transform="spin(3)"/>', /"spin\(3\)"/],
  ['<g id="a"><use href="#a"/></g>', /refers to itself/],
  [`<g id="g0"/>${doubling}`, /more parts than the limit/],
  ["<g>".repeat(5000), /nests deeper than the limit/],
  ["<g>", /XML is damaged/],
])("refusal %#", (body, message) => expectRefusal(() => drawingOf(body), message));
