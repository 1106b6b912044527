import * as z from "zod";
import { record } from "./schema-tools.ts";

export const couplingSchema = z.enum(["periodic", "dirichlet", "neumann"]).meta({
  title: "Coupling",
  description:
    "What holds on the faces of the box. Dirichlet is too stiff, Neumann too soft, and periodic is exact on whole periods.",
  labels: { periodic: "Periodic", dirichlet: "Dirichlet", neumann: "Neumann" },
});

export const methodSchema = record({ kind: couplingSchema });
