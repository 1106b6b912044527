import type { Case } from "../../studies/registry.ts";

/** The problem that a case solves, in TeX. */
export function equationOf({ study, physics }: Case): string {
  const conduction = physics === "conduction";
  const flux = conduction ? String.raw`a\,(e_j+\nabla\chi^j)` : String.raw`C:(E^j+\nabla^s\chi^j)`;
  const tensor = conduction ? "k" : "C^*";
  const cell = String.raw`\nabla_y\cdot\big[${flux}\big]=0`;
  const second = {
    cell: String.raw`${conduction ? "k\\,e_j" : "C^*\\!:E^j"}=\big\langle ${flux}\big\rangle`,
    hmm: conduction
      ? String.raw`-\nabla_x\cdot\big[k(x)\,\nabla u\big]=f`
      : String.raw`-\nabla_x\cdot\big[C^*(x):\nabla^s u\big]=f`,
    resonance: String.raw`\text{error}(R)=\big\|${tensor}_R-${tensor}\big\|_F`,
  }[study];
  return String.raw`\begin{gathered}${cell}\\${second}\end{gathered}`;
}
