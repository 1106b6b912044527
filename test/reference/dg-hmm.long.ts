import { test } from "vitest";
import { expectSmoothErrors, layers } from "./dg-hmm-cases.ts";

test.each([1, 2, 3])("smooth-P%i: the same errors with a cell solved at every quadrature point", (degree) =>
  expectSmoothErrors(degree, layers("1+x1*x2")),
);
