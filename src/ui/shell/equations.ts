import type { MethodKind } from "../../micro/methods.ts";
import { flowKindsOf, isFlow } from "../../micro/pores/kinds.ts";
import { changesInTime } from "../../studies/hmm/moment.ts";
import { RATE_EXPERIMENTS } from "../../studies/concrete/schema.ts";
import type { Case } from "../../studies/registry.ts";
import { isFracture } from "../fracture/entries.tsx";
import { isPlastic } from "../solid/shape.ts";

const CELL_PROBLEMS: Partial<Record<MethodKind, (flux: string) => string>> = {
  regularised: (flux) => String.raw`\chi^j/T-\nabla_y\cdot\big[${flux}\big]=0`,
  parabolic: () => String.raw`\partial_t u^j+Au^j=0,\;\; u^j(0)=g^j`,
  modified: () => String.raw`A\chi^j=g^j-e^{-TA}g^j`,
  wave: (flux) => String.raw`\partial_t^2\chi^j=\nabla_y\cdot\big[${flux}\big]`,
  "wave-kernel": (flux) => String.raw`\partial_t^2\chi^j=\nabla_y\cdot\big[${flux}\big]`,
};

function flowEquationOf({ study, phases }: Case): string {
  const drag = flowKindsOf(phases).includes("porous") ? "+K u^j" : "";
  const second =
    study === "hmm" ? String.raw`v=k(x)\,(f-\nabla p),\;\;\nabla\cdot v=s` : String.raw`k\,e_j=\langle u^j\rangle`;
  return String.raw`\begin{gathered}-\Delta u^j+\nabla p^j${drag}=e_j,\;\;\nabla\cdot u^j=0\\${second}\end{gathered}`;
}

/** The problem that a case solves, in TeX; for a sweep, that of the method numbered `picked`. */
export function equationOf(document: Case, picked?: number): string {
  if (document.study === "concrete" && document.experiment === "creep")
    return String.raw`\varepsilon=\frac{l_a}{l}\frac{\sigma}{E_a}+\frac{l_c}{l}\int J(t,t')\,d\sigma(t')`;
  if (document.study === "concrete" && RATE_EXPERIMENTS.some((name) => name === document.experiment))
    return String.raw`\begin{gathered}0\le\sigma\le F\,\sigma_b(\varepsilon,\omega)\\F=1+c_1\operatorname{asinh}(\dot w/c_0)\end{gathered}`;
  if (document.study === "concrete")
    return String.raw`\begin{gathered}\varepsilon_\alpha=[\![u]\!]\cdot e_\alpha/r,\;\;t=t(\varepsilon)\\\sigma=\textstyle\frac1V\sum A\,r\;n\otimes t\end{gathered}`;
  if (isFlow(document)) return flowEquationOf(document);
  if (isFracture(document))
    return String.raw`\begin{gathered}T=k\,(1-\kappa/\kappa_f)^n\,[u]\\e_h=L_V\,\|\nabla\nabla u\|\end{gathered}`;
  if (isPlastic(document)) {
    const keys = document.study === "hmm" ? document.macro.solid : document.study === "cell" ? document.test : {};
    if (keys?.model === "mca")
      return String.raw`\begin{gathered}\Delta\varepsilon_I+\textstyle\sum_J D_{IJ}\,\Delta\tau_J=\Delta\tilde\varepsilon_I\\\tau=\sigma-C^0\varepsilon\end{gathered}`;
    const balance =
      document.study === "hmm" ? String.raw`-\nabla_x\cdot\langle\sigma\rangle=f` : String.raw`S=\langle\sigma\rangle`;
    const history = document.phases.some(({ plasticity }) => plasticity) ? String.raw`,\,\varepsilon^p` : "";
    return String.raw`\begin{gathered}\nabla_y\cdot\sigma(E+\nabla^s w${history})=0\\${balance}\end{gathered}`;
  }
  if (document.study === "hmm" && document.macro.solver === "differences")
    return String.raw`\begin{gathered}\partial_t^2v=\partial_y(a\,\partial_yv),\;\;v(0)=y^i\\\partial_t^2u-\partial_xF=f,\;\;F=\langle a\,\partial_yv\rangle\end{gathered}`;
  const conduction = document.physics === "conduction";
  const flux = conduction ? String.raw`a\,(e_j+\nabla\chi^j)` : String.raw`C:(E^j+\nabla^s\chi^j)`;
  const tensor = conduction ? "k" : "C^*";
  const method =
    document.study === "hmm"
      ? document.sampling.method
      : document.study === "resonance"
        ? document.methods[picked ?? -1]
        : undefined;
  const cell = (method && CELL_PROBLEMS[method.kind]?.(flux)) ?? String.raw`\nabla_y\cdot\big[${flux}\big]=0`;
  const time = document.study === "hmm" ? document.macro.time : undefined;
  const rate = !time ? "" : time.scheme === "leapfrog" ? String.raw`\partial_t^2u` : String.raw`\partial_t u`;
  const changes = document.study === "hmm" && time && changesInTime(document, 0);
  const longTime =
    document.study === "hmm" &&
    document.macro.solver === "wave" &&
    (document.macro.wave?.method ?? "long-time") === "long-time";
  if (longTime)
    return String.raw`\begin{gathered}${cell}\\${rate}-\nabla\cdot\big[k\nabla u+\varepsilon^2\langle\chi\chi\rangle\nabla${rate}\big]=f\end{gathered}`;
  if (document.study === "hmm" && document.macro.solver === "nonlinear") {
    const drive = document.macro.nonlinear?.gravity
      ? String.raw`\nabla(u-x_${document.dimension})`
      : String.raw`\nabla u`;
    return String.raw`\begin{gathered}${cell}\\-\nabla_x\cdot\big[k(x,u)\,${drive}\big]=f\end{gathered}`;
  }
  const second = {
    cell: String.raw`${conduction ? "k\\,e_j" : "C^*\\!:E^j"}=\big\langle ${flux}\big\rangle`,
    hmm: String.raw`${rate}-\nabla_x\cdot\big[${conduction ? `k(x${changes ? ",t" : ""})\\,\\nabla u` : "C^*(x):\\nabla^s u"}\big]=f`,
    resonance: String.raw`\text{error}(R)=\big\|${tensor}_R-${tensor}\big\|_F`,
  }[document.study];
  return String.raw`\begin{gathered}${cell}\\${second}\end{gathered}`;
}
