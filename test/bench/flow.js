// Three scales of flow: the reduced bases at their default sizes against the direct nested method, on one thread.
import { readFileSync } from "node:fs";
import { parseCase, runCase } from "../../dist/node/library.js";
import { rounded } from "./runners.js";

const TARGET = { faster: 100, within: 1e-3 };
const TEXTILE = JSON.parse(readFileSync(new URL("../../public/demos/porous-flow.json", import.meta.url), "utf8"));

/** The textile's column in triangles of degree 1, which have one point each. */
async function timed(cells, method) {
  const boundary = [{ on: ["top", "bottom"], value: 0 }];
  const macro = { mesh: { ...TEXTILE.macro.mesh, cells }, element: "P1", boundary };
  const document = parseCase({ ...TEXTILE, macro, flow: { force: [0, -1], method }, checks: [] });
  const start = performance.now();
  const { structure } = await runCase(document);
  const tensors = structure.fields.filter(({ id }) => id.startsWith("permeability")).map(({ values }) => values);
  return { seconds: (performance.now() - start) / 1000, points: tensors[0].length, tensors };
}

export const SECTIONS = {
  flow: [
    "Porous flow on three scales, per point of the part. The reduced time includes the part's own share",
    async () => {
      const [nested, few, many] = [
        await timed([1, 1], "direct"),
        await timed([1, 1], "reduced"),
        await timed([64, 96], "reduced"),
      ];
      const [slow, fast] = [nested.seconds / nested.points, (many.seconds - few.seconds) / (many.points - few.points)];
      const [k11, k22] = nested.tensors;
      const errors = nested.tensors.flatMap((entries, entry) =>
        Array.from(entries, (own, at) => Math.abs(few.tensors[entry][at] - own) / Math.max(k11[at], k22[at])),
      );
      if (!(fast > 0 && slow / fast >= TARGET.faster && Math.max(...errors) <= TARGET.within)) process.exitCode = 1;
      const row = {
        "nested, s": rounded(slow),
        "reduced, ms": rounded(1000 * fast),
        "offline, s": rounded(few.seconds),
        [`times faster (${TARGET.faster})`]: rounded(slow / fast),
        [`tensors differ by (${TARGET.within})`]: rounded(Math.max(...errors)),
      };
      return { textile: row };
    },
  ],
};
