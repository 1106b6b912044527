// ω(k) of the medium and of each model of it, with lengths and times in periods.
import { range } from "../../../base/arrays.ts";
import { schemeFrequency } from "../../../macro/differences/stability.ts";
import { lowestBand, type PeriodicCell } from "../../../micro/bloch/cell.ts";
import type { Addition } from "../../additions.ts";
import type { Series } from "../../result.ts";
import { WAVE_COLOURS, type WaveName } from "./values.ts";

const POINTS = 32;

export interface Scheme {
  H: number;
  dt: number;
  /** The flux of 1, x, x² and x³. */
  flux: readonly number[];
}

export function dispersionPlots(cell: PeriodicCell | undefined, { H, dt, flux }: Scheme): Addition {
  const curve = (name: string, wave: WaveName, last: number, omega: (k: number) => number): Series[] => {
    const found = range(POINTS)
      .map((at) => (last * (at + 1)) / POINTS)
      .map((k) => ({ k, omega: omega(k) }))
      .filter((own) => Number.isFinite(own.omega));
    const shared = { name, role: "curve" as const, group: WAVE_COLOURS[wave] };
    const x = found.map(({ k }) => k);
    return [
      { ...shared, plot: "dispersion", x: [0, ...x], y: [0, ...found.map((own) => own.omega)] },
      { ...shared, plot: "phase-speed", x, y: found.map((own) => own.omega / own.k) },
    ];
  };
  const ofCell = ({ mean, beta, gamma }: PeriodicCell): Series[] => [
    ...curve("Bloch band", "resolved", Math.PI, (k) => Math.sqrt(lowestBand(cell!, k))),
    ...curve("Homogenized", "homogenized", Math.PI, (k) => k * Math.sqrt(mean)),
    ...curve("Effective, with β", "effective", Math.PI, (k) => k * Math.sqrt(mean - beta * k * k)),
    ...curve("Well-posed form", "wellPosed", Math.PI, (k) => k * Math.sqrt(mean / (1 + gamma * k * k))),
  ];
  const xLabel = "Wave number εk";
  return {
    plots: [
      { id: "dispersion", title: "Dispersion", xLabel, yLabel: "Frequency εω" },
      { id: "phase-speed", title: "Phase speed", xLabel, yLabel: "Speed ω/k" },
    ],
    series: [
      ...(cell ? ofCell(cell) : []),
      ...curve("HMM on its grid", "multiscale", Math.min(Math.PI, Math.PI / H), (k) =>
        schemeFrequency(k, H, dt, flux[1], flux[3]),
      ),
    ],
  };
}
