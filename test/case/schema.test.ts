import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { expectRefusal, formula } from "../support.ts";

const cell = { version: 1, study: "cell", micro: formula(1) };
const hmm = { ...cell, study: "hmm", macro: { mesh: { kind: "tombstone" } } };

test("the defaults of version 1", () => {
  expect(parseCase(cell)).toMatchObject({
    dimension: 2,
    physics: "conduction",
    plane: "strain",
    tolerance: 1e-6,
    coupling: "periodic",
  });
  expect(parseCase(hmm)).toMatchObject({
    epsilon: 0.01,
    sampling: { size: 1, method: { kind: "periodic" }, frozen: true, aligned: false, reuse: true },
    macro: { source: 0, boundary: [] },
  });
});

test.each([
  [{ ...cell, resolutoin: 8 }, 'Unknown key "resolutoin". Did you mean "resolution"?'],
  [{ version: 1, study: "cell", mikro: formula(1) }, 'Unknown key "mikro". Did you mean "micro"?'],
  [{ ...hmm, sampling: { sise: 2 } }, 'sampling: Unknown key "sise". Did you mean "size"?'],
  [{ ...cell, study: "cel" }, 'study: "cel" is not known here. Did you mean "cell"?'],
  [{ ...cell, study: undefined }, "study: This is missing. Choose from cell, hmm, resonance"],
  [{ ...cell, coupling: "Dirichlet" }, 'Did you mean "dirichlet"?'],
  [
    { ...cell, micro: { kind: "shapes", shapes: [{ type: "circle", center: [0, 0], radius: -1 }] } },
    "micro.shapes[0].radius: This must be above 0, not -1.",
  ],
  [{ ...cell, micro: { kind: "pixels", size: [2, 1], data: [0, 0.5] } }, "micro.data[1]: Expected a phase number"],
  [{ ...cell, resolution: 2.5 }, "resolution: Expected a whole number"],
  [{ ...cell, dimension: 4 }, "dimension: 4 is not known here. Choose from 1, 2, 3."],
  [{ ...cell, version: "1" }, "version: Write 1 without quotes."],
  [{ ...cell, version: 2 }, "format 2"],
  [{ ...cell, version: undefined }, "version: This is missing"],
  [[], "A case is a JSON object"],
])("refusal %#", (value, message) => expectRefusal(() => parseCase(value), message));
