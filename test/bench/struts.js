// The SIMD strut update against a plain loop, both replaying the motion of a real test from rest to failure.
import { plainStruts } from "./plain-struts.js";
import { rounded } from "./runners.js";
import { sources } from "./sources.js";

const TARGET = 2;
const BLOCK = 50;
const RATE = 0.2;

const FILES = [
  "kernels/heap",
  "materials/strut/mortar",
  "studies/registry",
  "studies/memo",
  "studies/concrete/specimens",
  ...["loading", "model", "prism-plan"].map((name) => `studies/concrete/rate/${name}`),
];

function replay(lab, specimen, direction) {
  const document = lab.parseCase({ version: 1, study: "concrete", experiment: "prism", prism: { specimen } });
  const bench = new lab.PrismBench(document, new lab.Memo(0));
  const { rig, material } = bench;
  const plan = bench.plan({ direction, rate: RATE }, false);
  const mortar = lab.mortarResponse(material, "maxwell", plan.eventSeconds(plan.schedule.speed));
  const seconds = plan.travel / material.steps / plan.schedule.speed;
  return lab.withArena((arena) => {
    const loading = new lab.Loading(arena, rig, material, plan);
    const { body, law } = new lab.StrutModel(arena, rig, material, mortar);
    law.setClock(seconds, mortar.viscosity);
    const plain = plainStruts(rig.struts, material, mortar, seconds);
    const [q, f] = [0, 1].map(() => new Float64Array(body.size));
    const updates = [
      (position) => (body.q.set(position), body.respond()),
      (position) => (q.set(position), plain(q, f)),
    ];
    const spent = [0, 0];
    for (let step = 0; step < material.steps; step += BLOCK) {
      const positions = Array.from({ length: BLOCK }, () => (loading.step(), loading.model.body.q.slice()));
      updates.forEach((update, side) => {
        const start = process.cpuUsage();
        for (const position of positions) update(position);
        const { user, system } = process.cpuUsage(start);
        spent[side] += user + system;
      });
    }
    const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const difference = largest(body.f.map((force, at) => force - f[at])) / largest(f);
    if (!(spent[1] >= TARGET * spent[0] && difference < 1e-5)) process.exitCode = 1;
    const [ours, theirs] = spent.map((microseconds) => (material.steps * rig.struts.length.length) / microseconds);
    return {
      "lab, million/s": rounded(ours),
      "plain, million/s": rounded(theirs),
      [`times faster (${TARGET})`]: rounded(ours / theirs),
      "forces differ by": difference.toExponential(1),
    };
  });
}

export const SECTIONS = {
  struts: [
    "Strut updates (strain, law and forces) over a whole test at 0.2 /s, on one thread",
    async () => {
      const lab = await sources(FILES);
      replay(lab, lab.prism(25, 40), "compression");
      return {
        "40 × 40 × 80, tension": replay(lab, lab.prism(40, 80), "tension"),
        "40 × 40 × 80, compression": replay(lab, lab.prism(40, 80), "compression"),
        "60 × 60 × 240, compression": replay(lab, lab.prism(60, 240), "compression"),
      };
    },
  ],
};
