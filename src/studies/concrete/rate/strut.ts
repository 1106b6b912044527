// One strut, strained in a fixed direction at a prescribed rate.
import { extent, range, sum } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import { KelvinChain, SECONDS_PER_DAY } from "../../../materials/strut/creep.ts";
import { type Domain, domainOf, rateFactor, strength, type Strut } from "../../../materials/strut/law.ts";
import { mortarResponse } from "../../../materials/strut/mortar.ts";
import { SingleStrut } from "../../../materials/strut/single.ts";
import { type Result, resultOf, type Series } from "../../result.ts";
import { boxOutline, type ParticlePicture, type Trace } from "../picture.ts";
import type { ConcreteCase, Section } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { type LatticeKeys, materialOf, maxwellWarnings, strutIn } from "./material.ts";
import { checkSchedule, durationOf, eventSeconds, legsOf, type Schedule, speedAt, speedsOf } from "./speeds.ts";
import type { StrutValues } from "./values.ts";

const FRAMES = 120;
const STEPS_PER_FRAME = 10;
const DOMAIN_POINTS = 240;
/** The default end is where the static curve has fallen by about e², or hardens at this many times the elastic limit. */
const DECAYS = 2;
const MOST_ELASTIC_LIMITS = 12;

function defaultEnd(strut: Strut, omega: number, sigma0: number): number {
  const { tension, shear } = strut.slopes;
  const limit = sigma0 / strut.modulus;
  const tail = omega < 0 ? 5 * limit : (DECAYS * sigma0) / -Math.min(tension, shear);
  return Number((2 * limit + Math.min(tail, MOST_ELASTIC_LIMITS * limit)).toPrecision(1));
}

/** No step is longer than this share of the elastic range, or of the strain so far if that is more. */
const LONGEST_STEP = 0.002;
/** Of the end: an elastic range below this is not resolved, which bounds the number of steps. */
const FINEST = 1e-12;

/** The strains of the frames, and enough between them that no end is too far for the peak, and no jump comes late. */
function strainsThrough(frames: readonly number[], schedule: Schedule, elasticRange: number): number[] {
  const end = frames[frames.length - 1];
  const stops = [...new Set([...frames, ...legsOf(schedule, end).map(({ from }) => from)])].sort((a, b) => a - b);
  const strains = [0];
  for (const stop of stops.slice(1)) {
    for (let strain = strains[strains.length - 1]; strain < stop; strains.push(strain)) {
      const longest = Math.min(
        end / FRAMES / STEPS_PER_FRAME,
        LONGEST_STEP * Math.max(elasticRange, strain, FINEST * end),
      );
      const left = Math.ceil((stop - strain) / longest);
      strain = left > 1 ? strain + (stop - strain) / left : stop;
    }
  }
  return strains;
}

/** The stress at each of the strains. The mortar's viscosity is that of an event at the speed of the moment. */
function stressesAlong(
  strains: readonly number[],
  strut: Strut,
  schedule: Schedule,
  keys: Section<"strut">,
  material: LatticeKeys,
): number[] {
  const end = strains[strains.length - 1];
  const days = durationOf(schedule, end) / SECONDS_PER_DAY;
  const shortest = strains[1] / Math.max(...speedsOf(schedule, end)) / SECONDS_PER_DAY;
  const chain = material.creep === "chain" ? new KelvinChain(material, shortest, days, 1) : undefined;
  const viscous = { mortarShare: keys.mortar, chain, viscosity: Infinity };
  const single = new SingleStrut(strut, material, (keys.omega * Math.PI) / 180, viscous);
  let speed = 0;
  return strains.map((strain) => {
    if (speed !== speedAt(schedule, single.strain)) {
      speed = speedAt(schedule, single.strain);
      viscous.viscosity = mortarResponse(material, material.creep, eventSeconds(speed)).viscosity;
    }
    if (strain > 0) single.strainTo(strain, (strain - single.strain) / speed);
    return single.stress;
  });
}

/** The upper half of the static domain, from compression to tension. */
function domainOutline(domain: Domain, alpha: number): Pick<Series, "x" | "y"> {
  const omegas = range(DOMAIN_POINTS + 1).map((point) => Math.PI * (point / DOMAIN_POINTS - 0.5));
  const radii = omegas.map((omega) => strength(Math.sin(omega), domain));
  return {
    x: omegas.map((omega, point) => radii[point] * Math.sin(omega)),
    y: omegas.map((omega, point) => radii[point] * Math.sqrt(alpha) * Math.cos(omega)),
  };
}

/** The strut lies along x, and its second particle moves. */
function pictureOf(keys: Section<"strut">, strut: Strut, alpha: number, trace: Trace): ParticlePicture {
  const { length, mortar } = keys;
  const omega = (keys.omega * Math.PI) / 180;
  const [along, across] = [length * Math.sin(omega), (length * Math.cos(omega)) / Math.sqrt(alpha)];
  const moves = trace.x.map((strain) => Float32Array.of(0, 0, 0, along * strain, across * strain, 0));
  const openings = trace.x.map((strain, frame) =>
    Float32Array.of(Math.hypot(along, across) * Math.max(0, strain - trace.y[frame] / strut.modulus)),
  );
  const radius = (length * (1 - mortar)) / 2;
  return {
    id: "strut",
    label: "One strut",
    geometry: {
      centres: Float32Array.of(0, 0, 0, length, 0, 0),
      radii: Float32Array.of(radius, radius),
      outline: boxOutline([2 * length, length, length], [-length / 2, -length / 2, -length / 2]),
      contacts: Int32Array.of(0, 1),
    },
    fields: [
      { id: "opening", label: "Inelastic opening, mm", on: "cells", values: openings[FRAMES], frames: openings },
    ],
    displacement: { id: "displacement", label: "Displacement, mm", on: "nodes", values: moves[FRAMES], frames: moves },
    trace,
  };
}

export async function run(document: ConcreteCase): Promise<Result<{ strut: StrutValues }>> {
  const material = materialOf(document);
  const keys = sectionOf(document, "strut");
  const schedule = { speed: keys.rate, jumps: keys.jumps };
  const strut = strutIn(document);
  const domain = domainOf(material);
  const sigma0 = strength(Math.sin((keys.omega * Math.PI) / 180), domain);
  const end = keys.strain ?? defaultEnd(strut, keys.omega, sigma0);
  const warnings = checkSchedule(schedule, end, ["strut", keys.jumps.length > 0 ? "jumps" : "rate"]);
  warnings.push(...maxwellWarnings(material, eventSeconds(keys.rate)));

  const times = range(FRAMES + 1).map((frame) => end * (frame / FRAMES));
  const x = strainsThrough(times, schedule, sigma0 / strut.modulus);
  const y = stressesAlong(x, strut, schedule, keys, material);
  const speeds = speedsOf(schedule, end);
  const steady = (speed: number, own = material): number[] => stressesAlong(x, strut, { speed, jumps: [] }, keys, own);
  const outline = domainOutline(domain, material.alpha);
  const factorAt = (speed: number): number => rateFactor(keys.length * speed, material);
  const jumps = speeds.length > 1;
  const series: Omit<Series, "role">[] = [
    { plot: "strut", name: "No rate effect", x, y: steady(1, { ...material, c1: 0, creep: "none" }) },
    ...(jumps ? speeds : []).map((speed, at) => ({
      plot: "strut",
      name: `${brief(speed)} /s`,
      x,
      y: steady(speed),
      group: at + 1,
    })),
    { plot: "strut", name: jumps ? "With jumps" : `${brief(keys.rate)} /s`, x, y, group: 0 },
    { plot: "domain", name: "Static", ...outline },
    ...speeds.map((speed, at) => ({
      plot: "domain",
      name: `${brief(speed)} /s`,
      x: outline.x.map((stress) => factorAt(speed) * stress),
      y: outline.y.map((stress) => factorAt(speed) * stress),
      group: at + Number(jumps),
    })),
  ];
  const loads = times.map((strain) => y[x.indexOf(strain)]);
  const peak = extent(y)[1];
  const values: StrutValues = {
    modulus: strut.modulus,
    strength: sigma0,
    rateFactor: factorAt(keys.rate),
    peak,
    peakStrain: x[y.indexOf(peak)],
    stress: loads[FRAMES],
    work: keys.length * sum(x.slice(1).map((to, step) => ((to - x[step]) * (y[step] + y[step + 1])) / 2)),
  };
  return resultOf(
    { strut: values },
    {
      series: series.map((own) => ({ ...own, role: "curve" })),
      plots: [
        { id: "strut", title: "Stress in the strut", xLabel: "Effective strain ε", yLabel: "Effective stress σ, MPa" },
        { id: "domain", title: "Strength domain", xLabel: "Normal stress σN, MPa", yLabel: "Shear stress σT, MPa" },
      ],
      times,
      concrete: { particles: [pictureOf(keys, strut, material.alpha, { plot: "strut", x: times, y: loads })] },
      timeAxis: { name: "Effective strain", symbol: "ε" },
      warnings,
    },
  );
}
