import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { strengthOf, withLaw, withStrength } from "../../src/ui/nonlinear/edits.ts";
import { kirchhoff } from "../reference/nonlinear-cases.ts";
import { disc, formula } from "../support.ts";

const caseWith = (keys) => parseCase({ version: 1, study: "hmm", ...kirchhoff(2, 4), ...keys });

test.each(["exp(u) + u^2", "exp(u * 2)", "(u * 2) + u", "sin(u)*(u)"])(
  "the strength scales each u of %s, and 1 restores it",
  (a) => {
    const document = caseWith({ micro: formula(a) });
    const scaled = withStrength(withStrength(document, 10), 0.25);
    expect([strengthOf(document), strengthOf(scaled)]).toEqual([1, 0.25]);
    expect(scaled.micro.a).toBe(a.replaceAll("u", "(u * 0.25)"));
    expect(withStrength(scaled, 1).micro.a).toBe(a);
  },
);

test("a law multiplies a formula's entries, or the first solid phase", () => {
  expect(
    withLaw(
      caseWith({
        micro: formula([
          ["1 + y1", 0],
          [0, 2],
        ]),
      }),
      "exp(u)",
    ).micro.a,
  ).toEqual([
    ["(1 + y1)*exp(u)", 0],
    [0, "2*exp(u)"],
  ]);
  const drawn = caseWith({ micro: disc(0.3), phases: [{ void: true }, { name: "u", a: 2 }, { a: 3 }] });
  expect(withStrength(withLaw(drawn, "exp(u)"), 0).phases).toMatchObject([
    { void: true },
    { name: "u", a: "2*exp((u * 0))" },
    { a: 3 },
  ]);
});
