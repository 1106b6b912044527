import * as z from "zod";

export const recoveryKeys = {
  recovery: z.boolean().optional().meta({
    title: "Recover smooth stresses or fluxes",
    description: "Fits a polynomial round each node. The result is continuous, and converges one order faster.",
  }),
};
