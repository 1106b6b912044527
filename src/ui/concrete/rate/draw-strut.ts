// One strut at one moment: its two particles, and its stress within the strength domain.
import { range } from "../../../base/arrays.ts";
import { boundary, domainOf, strength, type Strut, type StrutMaterial } from "../../../materials/strut/law.ts";
import { seriesColour } from "../../colours.ts";
import { type Area, drawAxes, FONT, ink, type Pen, roundTicks } from "../../player/chart.ts";

export interface Moment {
  material: StrutMaterial;
  strut: Strut;
  mortarShare: number;
  omega: number;
  /** F now, and the greatest that the view must hold. */
  factor: number;
  room: number;
  strain: number;
  stress: number;
  /** Of the whole run. */
  end: number;
  peak: number;
  /** Only the part of the domain near its tensile tip is shown. */
  near: boolean;
}

const SIDES = 720;
const STRUT_HEIGHT = 130;
const MARGIN = { left: 52, right: 16, top: 30, bottom: 38 };
const [SWOLLEN, LEFT] = [seriesColour(1), seriesColour(0)];
const STONE = "#a9b4c2";
const CRACK = "#c4203f";

/** The mortar between the particles parts by the inelastic share of the strain, which is magnified to fit. */
function drawParticles(pen: Pen, width: number, { strut, mortarShare, omega, strain, stress, end }: Moment): void {
  const span = Math.min(0.42 * width, 190);
  const radius = Math.max(5, Math.min(50, (span * (1 - mortarShare)) / 2));
  const reach = Math.min(30, 0.4 * (span - 2 * radius) + 8);
  const shift = (own: number): number[] =>
    [Math.sin(omega), -Math.cos(omega)].map((part) => (reach * part * own) / end);
  const [whole, gap] = [shift(strain), shift(Math.max(0, strain - stress / strut.modulus))];
  const first = [(width - span) / 2, STRUT_HEIGHT / 2 + 14];
  const second = [first[0] + span + whole[0], first[1] + whole[1]];
  const [lip, otherLip] = [-1, 1].map((side) =>
    first.map((start, axis) => (start + second[axis] + side * gap[axis]) / 2),
  );
  const half = 17;
  const band = (from: number[], to: number[], colour: string): void => {
    pen.beginPath();
    for (const [[x, y], up] of [
      [from, -half],
      [to, -half],
      [to, half],
      [from, half],
    ] as const)
      pen.lineTo(x, y + up);
    pen.fillStyle = colour;
    pen.fill();
  };
  band(first, lip, ink("border"));
  band(otherLip, second, ink("border"));
  if (Math.hypot(...gap) > 0.01) {
    const broad = Math.max(Math.abs(gap[0]), 2) / 2;
    const middle = (lip[0] + otherLip[0]) / 2;
    band([middle - broad, lip[1]], [middle + broad, otherLip[1]], CRACK);
  }
  for (const [x, y] of [first, second]) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(pen, { fillStyle: STONE, strokeStyle: ink("muted"), lineWidth: 1 });
    pen.fill();
    pen.stroke();
  }
}

function drawKey(pen: Pen, area: Area, entries: readonly [string, string][]): void {
  Object.assign(pen, { font: FONT, textAlign: "left", textBaseline: "middle" });
  let x = area.left;
  for (const [name, colour] of entries) {
    pen.fillStyle = colour;
    pen.fillRect(x, area.top - 17, 14, 3);
    pen.fillStyle = ink("text");
    pen.fillText(name, x + 19, area.top - 15);
    x += pen.measureText(name).width + 33;
  }
}

/** Both axes have one scale, so that the friction angle is true. */
function drawDomain(pen: Pen, area: Area, moment: Moment): void {
  const { material, strut, omega, factor, room, strain, stress, near } = moment;
  const domain = domainOf(material);
  const pointOf = (angle: number, radius: number): number[] => [
    radius * Math.sin(angle),
    radius * Math.sqrt(material.alpha) * Math.cos(angle),
  ];
  const omegas = range(SIDES + 1).map((side) => Math.PI * (side / SIDES - 0.5));
  const outlineOf = (radiusAt: (angle: number) => number): number[][] => {
    const upper = omegas.map((angle) => pointOf(angle, radiusAt(angle)));
    return [...upper, ...upper.toReversed().map(([x, y]) => [x, -y])];
  };
  const still = outlineOf((angle) => strength(Math.sin(angle), domain));
  const highest = pointOf(omega, moment.peak);
  const nearTop = 1.1 * room * Math.max(material.sigmaT, pointOf(omega, strength(Math.sin(omega), domain))[1]);
  const [from, to, top] = near
    ? [-0.8 * room * material.sigmaT, 1.1 * room * material.sigmaT, nearTop]
    : [
        1.08 * Math.min(-room * material.sigmaC, highest[0]),
        2.5 * room * material.sigmaT,
        1.08 * Math.max(highest[1], ...still.map(([, y]) => room * y)),
      ];
  const scale = Math.min(area.width / (to - from), area.height / (2 * top));
  const middle = (from + to) / 2;
  const place = ([x, y]: number[]): [number, number] => [
    area.left + area.width / 2 + scale * (x - middle),
    area.top + area.height / 2 - scale * y,
  ];
  const [across, up] = [area.width, area.height].map((side) => side / scale / 2);
  const ticks = [
    roundTicks([middle - across, middle + across], area.width / 80),
    roundTicks([-up, up], area.height / 60),
  ];
  drawAxes(pen, area, [ticks[0], ticks[1]], ["Normal stress σN, MPa", "Shear stress σT, MPa"], true);
  drawKey(pen, area, [
    ["Static", ink("muted")],
    ["At this rate", SWOLLEN],
    ["Left after damage", LEFT],
  ]);

  pen.save();
  pen.beginPath();
  pen.rect(area.left, area.top, area.width, area.height);
  pen.clip();
  const trace = (points: number[][], colour: string, tint: number, dashes: number[] = []): void => {
    pen.beginPath();
    for (const point of points) pen.lineTo(...place(point));
    Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 2, globalAlpha: tint });
    pen.fill();
    pen.globalAlpha = 1;
    pen.setLineDash(dashes);
    pen.stroke();
  };
  trace(
    outlineOf((angle) => boundary(strut, domain, angle, { strain, maxStrain: strain }, factor)),
    LEFT,
    0.16,
  );
  trace(
    still.map((point) => point.map((own) => factor * own)),
    SWOLLEN,
    0,
  );
  trace(still, ink("muted"), 0, [5, 4]);
  trace([[0, 0], pointOf(omega, stress)], ink("text"), 0);
  pen.beginPath();
  pen.arc(...place(pointOf(omega, stress)), 5.5, 0, 2 * Math.PI);
  pen.fill();
  pen.restore();
}

export function drawStrut(pen: Pen, width: number, height: number, moment: Moment): void {
  const top = STRUT_HEIGHT + MARGIN.top;
  const area = {
    left: MARGIN.left,
    top,
    width: width - MARGIN.left - MARGIN.right,
    height: height - top - MARGIN.bottom,
  };
  drawParticles(pen, width, moment);
  if (area.width > 0 && area.height > 0) drawDomain(pen, area, moment);
}
