// The SIMD facet update against a plain loop, and adaptive structures against their two baselines.
import { plainFacets } from "./plain-facets.js";
import { rounded, runFresh, takingTurns } from "./runners.js";
import { sources } from "./sources.js";

const TARGET = 2;
const STEPS = 2000;
const BLOCK = 50;
const FILES = [
  "kernels/heap",
  "geometry/particles/cell",
  "studies/registry",
  ...["facet-model", "rve-loading", "elastic-limits"].map((name) => `micro/particles/${name}`),
  ...["recipe", "settings", "specimens"].map((name) => `studies/concrete/${name}`),
];
const BASE = { version: 1, study: "concrete", experiment: "structure" };

/** Both sides replay the motion of a real test, from rest to well past the peak. */
function replay(lab, size, kind, strain) {
  const document = lab.parseCase(BASE);
  const material = lab.sectionOf(document, "facet");
  const mesh = lab.particleCell(lab.recipeOf(document), size, kind, 1);
  return lab.withArena((arena) => {
    const model = new lab.FacetModel(arena, mesh, material);
    const loading = new lab.CellLoading(arena, model, lab.uniaxialLoad(0, strain));
    const body = model.law.newBody(arena);
    const plain = plainFacets(model.lattice.contacts, lab.tetrahedraOf(mesh), material);
    const [q, f] = [0, 1].map(() => new Float64Array(body.size));
    const updates = [
      (position) => (body.q.set(position), body.respond()),
      (position) => (q.set(position), plain(q, f)),
    ];
    const spent = [0, 0];
    for (let done = 0; done < STEPS; done += BLOCK) {
      const positions = Array.from({ length: BLOCK }, (_, step) => {
        loading.advanceTo((done + step + 1) / STEPS, 1);
        return loading.body.q.slice();
      });
      updates.forEach((update, side) => {
        const start = process.cpuUsage();
        for (const position of positions) update(position);
        const { user, system } = process.cpuUsage(start);
        spent[side] += user + system;
      });
    }
    const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const [ours, theirs] = spent.map((microseconds) => (STEPS * model.facets.count) / microseconds);
    return {
      facets: model.facets.count,
      "lab, million/s": rounded(ours),
      "plain, million/s": rounded(theirs),
      [`times faster (${TARGET})`]: rounded(ours / theirs),
      "forces differ by": Number((largest(body.f.map((force, at) => force - f[at])) / largest(f)).toPrecision(2)),
    };
  });
}

function compared(specimen) {
  const { values, measured } = runFresh({ ...BASE, structure: { specimen, baselines: ["everywhere", "particles"] } });
  return ["adaptive", "everywhere", "particles"].map((name) => {
    const { slope, peak, lastLoad, crack, enriched, updates } = values[name];
    return {
      model: name,
      "slope, N/mm": Math.round(slope),
      "peak, N": Math.round(peak),
      "last load, N": Math.round(lastLoad),
      "crack at": crack.at.map(Math.round).join(", "),
      RVEs: enriched,
      "million updates": rounded(updates / 1e6),
      seconds: rounded(measured.structure.seconds[name]),
    };
  });
}

export const SECTIONS = {
  facets: [
    "Facet updates (strain, law and forces) over a whole test of a cell, on one thread",
    async () => {
      const lab = await sources(FILES);
      replay(lab, 20, "wall-free", -4e-3);
      const rows = {
        "25 mm, tension": replay(lab, 25, "wall-free", 1e-3),
        "25 mm, compression": replay(lab, 25, "wall-free", -4e-3),
        "25 mm paired, tension": replay(lab, 25, "paired", 1e-3),
        "75 mm, tension": replay(lab, 75, "wall-free", 1e-3),
      };
      const met = (row) => row[`times faster (${TARGET})`] >= TARGET && row["forces differ by"] < 1e-5;
      if (!Object.values(rows).every(met)) process.exitCode = 1;
      return rows;
    },
  ],

  "adaptive-beam": [
    "The 300 mm beam, whole runs in a fresh process: adaptive against RVEs everywhere",
    async () => {
      const rows = {};
      for (const threads of [1, 2]) {
        const contenders = [1, 0].map((threshold) => () => runFresh({ ...BASE, structure: { threshold } }, threads));
        const [adaptive, everywhere] = await takingTurns(3, contenders);
        rows[`${threads} thread${threads > 1 ? "s" : ""}`] = {
          "adaptive, s": rounded(adaptive.seconds),
          "everywhere, s": rounded(everywhere.seconds),
          "times faster": rounded(everywhere.seconds / adaptive.seconds),
        };
      }
      return rows;
    },
  ],

  "adaptive-structures": [
    "Bar, beams and L-shape by all three models, on one thread",
    async () => {
      const { BAR, SMALL_BEAM, beam, lShape } = await sources(["studies/concrete/specimens"]);
      const specimens = {
        bar: BAR,
        "beam, 300 mm": SMALL_BEAM,
        "beam, 500 mm": beam(500, 100, 50, 0.2),
        "L-shape": lShape(250, 0.25),
      };
      return Object.entries(specimens).flatMap(([name, own]) => compared(own).map((row) => ({ name, ...row })));
    },
  ],
};
