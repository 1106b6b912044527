import * as z from "zod";
import { METHOD_NAMES, type MethodKind } from "../micro/methods.ts";
import { formula, index, positive, record } from "./schema-tools.ts";

export const couplingSchema = z.enum(["periodic", "dirichlet", "neumann"]).meta({
  title: "Coupling",
  description:
    "What holds on the faces of the box. Dirichlet is too stiff, Neumann too soft, and periodic is exact on whole periods.",
  labels: METHOD_NAMES,
});

/** A key that does not apply to the kind has no effect; `METHOD_KEYS` says which do. */
export const methodSchema = record({
  kind: z.enum(Object.keys(METHOD_NAMES) as MethodKind[]).meta({ title: "Method", labels: METHOD_NAMES }),
  q: index.max(40).optional().meta({
    title: "Smoothness q",
    description:
      "The order of the filter. A higher one gives a steeper fall of the error, but needs a wider window to begin.",
  }),
  p: index.max(15).optional().meta({
    title: "Vanishing moments p",
    description: "Sets how well slow variation passes the kernel. From 2 up, the kernel has negative lobes.",
  }),
  k: index
    .max(12)
    .optional()
    .meta({ title: "Level k", description: "The Richardson level, or the last of the dyadic steps 0 … k." }),
  L: formula.optional(),
  T: formula.optional(),
  form: z
    .enum(["flux", "energy"])
    .optional()
    .meta({
      title: "Form",
      description: "Whether the flux or the energy of the correctors is averaged.",
      labels: { flux: "Flux", energy: "Energy" },
    }),
  box: z
    .enum(["dirichlet", "periodic"])
    .optional()
    .meta({
      title: "Faces of the box",
      labels: { dirichlet: "Dirichlet box", periodic: "Periodic box" },
    }),
  route: z
    .enum(["lanczos", "rkc", "lanczos-solve", "spectral"])
    .optional()
    .meta({
      title: "Route",
      description: "How the matrix exponential is computed. All give the same tensor, at different cost.",
      labels: { lanczos: "Lanczos", rkc: "Time steps", "lanczos-solve": "+ solve", spectral: "Spectral" },
    }),
  modes: index
    .optional()
    .meta({ title: "Eigenpairs", description: "How many enter the exponential; all if left out." }),
  theta: positive
    .min(1e-4)
    .max(0.5)
    .optional()
    .meta({ title: "Step over time θ", description: "Each RKC2 step is this share of the time so far." }),
  eta: positive.optional().meta({
    title: "Half-width η/ε",
    description: "Half the side of the averaging window. The box then follows from the wave speed.",
  }),
  tau: positive.optional().meta({ title: "Duration τ/ε", description: "How long the wave runs; η if left out." }),
  reach: positive.max(10).optional().meta({
    title: "Box δ over η + τ√β",
    description: "Below 1, waves from the boundary reach the window.",
  }),
  degree: z
    .literal([1, 3])
    .optional()
    .meta({ title: "Micro elements", labels: { 1: "Linear micro", 3: "Cubic micro" } }),
});
