// The examples of Yim, Sheen and Sim, section 5.
import { expect } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { formula, run } from "../support.ts";

export function onSquare(cells, macro, sampling, keys) {
  return {
    epsilon: 1e-3,
    macro: { mesh: { kind: "box", size: [1, 1], cells: [cells, cells] }, solver: "nonconforming", ...macro },
    sampling: { model: "nonconforming", ...sampling },
    ...keys,
  };
}

export const resonance = (cells, size, elements, sampling = {}) =>
  onSquare(
    cells,
    { source: 1, boundary: [{ on: ["left", "right"], value: 0 }] },
    { size, elements, method: { kind: "dirichlet" }, ...sampling },
    {
      micro: formula("2 + cos(2*pi*y1)"),
      compare: {
        tensor: [
          ["sqrt(3)", 0],
          [0, 2],
        ],
      },
      exact: { value: "x1*(1-x1)/(2*sqrt(3))", gradient: ["(1-2*x1)/(2*sqrt(3))", 0] },
    },
  );

/** One window, opened as a click opens it. It starts at y = 0 unless `sampling` says otherwise. */
export function windowOf(keys, sampling = {}, strain = [1, 0]) {
  const document = parseCase({ version: 1, study: "hmm", ...onSquare(1, {}, { aligned: true, ...sampling }, keys) });
  return inspectCase(document, { at: [0.3217, 0.4561], strain });
}

const PRINTED = {
  1.1: [
    [0.0841, 0.0422, 0.0251, 0.015, 0.0114],
    [0.016, 0.00507, 0.00511, 0.00356, 0.00284],
    [0.159, 0.0845, 0.178, 0.142, 0.174],
  ],
  3.1: [
    [0.0834, 0.0417, 0.0214, 0.0111, 0.00633],
    [0.0141, 0.00391, 0.00229, 0.00138, 0.00103],
    [0.0534, 0.0297, 0.0601, 0.0479, 0.0588],
  ],
  31.6: [
    [0.0833, 0.0417, 0.0209, 0.0104, 0.00528],
    [0.0134, 0.00333, 0.0012, 0.000357, 0.000239],
    [0.0116, 0.00482, 0.0164, 0.00822, 0.0155],
  ],
};

const COMPUTED = {
  1.1: [
    [0.084138678, 0.042166401, 0.025097974, 0.014954788, 0.011437402],
    [0.015959156, 0.005074036, 0.0051077462, 0.003562065, 0.0028359543],
    [0.15860384, 0.084531695, 0.17776325, 0.14177965, 0.17411708],
  ],
  3.1: [
    [0.083434587, 0.041731423, 0.021414052, 0.011096431, 0.0063286659],
    [0.01413264, 0.0039082865, 0.002288875, 0.0013838684, 0.0010257218],
    [0.053398512, 0.029675752, 0.060081544, 0.047917063, 0.05876258],
  ],
  31.6: [
    [0.083337931, 0.04166692, 0.020877457, 0.010430055, 0.0052774092],
    [0.013376837, 0.0033312318, 0.0012018706, 0.00035698224, 0.0002386748],
    [0.011639766, 0.0048155897, 0.016431954, 0.0082157629, 0.015457273],
  ],
};

export function expectEach(found, expected, tolerance) {
  const [got, wanted] = [found.flat(), expected.flat()];
  expect(got).toHaveLength(wanted.length);
  wanted.forEach((value, at) =>
    expect(Math.abs(got[at] / value - 1), `${got[at]} for ${value}`).toBeLessThan(tolerance),
  );
}

/** The fifteen entries of the resonance table for one size of window: H¹, L² and tensor errors on five meshes. */
export function resonanceTable(name, size, elements) {
  let table;
  async function solve() {
    const columns = [];
    for (const cells of [2, 4, 8, 16, 32]) {
      const { values, converged } = await run("hmm", resonance(cells, size, elements));
      expect(converged).toBe(true);
      columns.push(values.nonconforming.errors);
    }
    return ["H1", "L2", "tensor"].map((key) => columns.map((errors) => errors[key]));
  }
  return { solved: () => (table ??= solve()), printed: PRINTED[name], computed: COMPUTED[name] };
}
