// The papers to cite for what a case uses. A new method adds its paper to `PAPERS`, and a line to `CITED`.
import { METHOD_NAMES, type MethodKind } from "../../micro/methods.ts";
import { isNested } from "../../micro/nested/spec.ts";
import { isRateExperiment } from "../../studies/concrete/settings.ts";
import type { Case } from "../../studies/registry.ts";

const PAPERS = {
  abdulle2009:
    "A. Abdulle and A. Nonnenmacher (2009). A short and versatile finite element multiscale code for homogenization problems. Comput. Methods Appl. Mech. Engrg. 198.",
  abdulle2011:
    "A. Abdulle and G. Vilmart (2011). Analysis of the finite element heterogeneous multiscale method for nonmonotone elliptic homogenization problems. MATHICSE report 15.2011.",
  abdulle2012:
    "A. Abdulle (2012). Discontinuous Galerkin finite element heterogeneous multiscale method for elliptic problems with multiple scales. Math. Comp. 81.",
  abdulleBai2012:
    "A. Abdulle and Y. Bai (2012). Reduced basis finite element heterogeneous multiscale method for high-order discretizations of elliptic homogenization problems. J. Comput. Phys. 231.",
  abdulleBai:
    "A. Abdulle and Y. Bai. Fully discrete analysis of the heterogeneous multiscale method for elliptic problems with multiple scales. Preprint.",
  abdulle2016:
    "A. Abdulle, O. Budáč and A. Imboden (2016). Multiscale methods and model order reduction for flow problems in three-scale porous media. MATHICSE report 30.2016.",
  akbari:
    "A. Akbari Rahimabadi, P. Kerfriden and S. Bordas (about 2015). Error controlled adaptive multiscale method for fracture modelling in polycrystalline materials. Preprint.",
  arjmand2016:
    "D. Arjmand and C. Stohrer (2016). A finite element heterogeneous multiscale method with improved control over the modeling error. Commun. Math. Sci. 14(2).",
  blanc2010:
    "X. Blanc and C. Le Bris (2010). Improving on computation of homogenized coefficients in the periodic and quasi-periodic settings. Netw. Heterog. Media 5(1), 1–29.",
  cusatis2011: "G. Cusatis (2011). Strain-rate effects on concrete behavior.",
  deng2023:
    "S. Deng, D. Apelian and R. Bostanabad (2023). Adaptive spatiotemporal dimension reduction in concurrent multiscale damage analysis. Comput. Mech.",
  eidel2018:
    "B. Eidel and A. Fischer (2018). The heterogeneous multiscale finite element method for the homogenization of linear elastic solids and a comparison with the FE² method. Comput. Methods Appl. Mech. Engrg.",
  eivazi2023:
    "H. Eivazi, J.-A. Tröger, S. Wittek, S. Hartmann and A. Rausch (2023). FE² computations with deep neural networks: algorithmic structure, data generation, and implementation.",
  engquist2011:
    "B. Engquist, H. Holst and O. Runborg (2011). Analysis of HMM for one dimensional wave propagation problems over long time.",
  gloria2011:
    "A. Gloria (2011). Reduction of the resonance error. Part 1: Approximation of homogenized coefficients. Math. Models Methods Appl. Sci. 21(8), 1601–1630.",
  gloria2016:
    "A. Gloria and Z. Habibi (2016). Reduction in the resonance error in numerical homogenization II: Correctors and extrapolation. Found. Comput. Math. 16(1), 217–296.",
  laishram:
    "D. Laishram, K. Leishangthem, K. Selija and K. Karbia. Implementation of a multiscale method for problems in linear elasticity. Book chapter.",
  lange2021: "N. Lange, G. Hütter and B. Kiefer (2021). An efficient monolithic solution scheme for FE² problems.",
  liu2018:
    "Z. Liu, M. Fleming and W. K. Liu (2018). Microstructural material database for self-consistent clustering analysis of elastoplastic strain softening materials.",
  mourrat2019:
    "J.-C. Mourrat (2019). Efficient methods for the estimation of homogenized coefficients. Found. Comput. Math. 19(2), 435–483.",
  paganoni2020:
    "E. Paganoni (2020). Novel corrector problems with exponential decay of the resonance error for numerical homogenization. PhD thesis, EPFL.",
  rezakhani2017:
    "R. Rezakhani, X. Zhou and G. Cusatis (2017). Adaptive multiscale homogenization of the lattice discrete particle model for the analysis of damage and fracture in concrete.",
  stohrer2013:
    "C. Stohrer (2013). Finite element heterogeneous multiscale methods for the wave equation. PhD thesis, University of Basel.",
  yim: "J. Yim, D. Sheen and I. Sim. P1-nonconforming quadrilateral finite element space with periodic boundary conditions: Part II. Application to the nonconforming heterogeneous multiscale method. Preprint.",
  yu2021:
    "C. Yu, O. L. Kafka and W. K. Liu (2021). Multiresolution clustering analysis for efficient modeling of hierarchical material systems.",
  yue2007:
    "X. Yue and W. E (2007). The local microscale problem in the multiscale modeling of strongly heterogeneous media: effects of boundary conditions and cell size. J. Comput. Phys. 222(2), 556–572.",
};

type Paper = keyof typeof PAPERS;

/** By what a case uses: its study, its physics, both, the study with a scheme, solver or model, or a sampling method's kind. */
const CITED: Record<string, { use: string; papers: Paper[] }> = {
  "cell conduction": { use: "the cell problem", papers: ["abdulle2009"] },
  "cell elasticity": { use: "the elastic cell problem", papers: ["eidel2018"] },
  hmm: { use: "FE-HMM", papers: ["abdulle2009"] },
  "hmm elasticity": { use: "FE-HMM in elasticity", papers: ["eidel2018", "laishram"] },
  "hmm leapfrog": { use: "FE-HMM for waves", papers: ["stohrer2013"] },
  "hmm dg": { use: "the discontinuous Galerkin solver", papers: ["abdulle2012"] },
  "hmm nonconforming": { use: "the nonconforming element", papers: ["yim"] },
  "hmm nonlinear": { use: "the nonlinear solver", papers: ["abdulle2011"] },
  "hmm reduced-basis": { use: "the reduced basis", papers: ["abdulleBai2012"] },
  "hmm wave": { use: "FE-HMM-L", papers: ["stohrer2013"] },
  "hmm differences": { use: "finite difference HMM", papers: ["engquist2011"] },
  "hmm solid": { use: "nonlinear FE²", papers: ["lange2021"] },
  "hmm fracture": { use: "adaptive multiscale fracture", papers: ["akbari"] },
  test: { use: "the plastic cell", papers: ["lange2021"] },
  "solid network": { use: "the neural surrogate", papers: ["eivazi2023"] },
  "solid sca": { use: "clustering analysis", papers: ["liu2018"] },
  "solid mca": { use: "multiresolution clusters", papers: ["yu2021"] },
  "solid deflated": { use: "implicit-explicit steps and deflated clusters", papers: ["deng2023"] },
  nested: { use: "cells within cells", papers: ["abdulleBai"] },
  flow: { use: "flow through pores", papers: ["abdulle2016"] },
  ldpm: { use: "the lattice discrete particle model", papers: ["rezakhani2017"] },
  "strain rate": { use: "the confinement-shear lattice", papers: ["cusatis2011"] },
  resonance: { use: "the resonance error", papers: ["paganoni2020"] },
  ...ofMethods({
    dirichlet: ["yue2007"],
    periodic: [],
    neumann: ["yue2007"],
    oversampled: ["paganoni2020"],
    filtered: ["blanc2010", "paganoni2020"],
    regularised: ["gloria2011", "gloria2016", "paganoni2020"],
    parabolic: ["paganoni2020"],
    modified: ["paganoni2020"],
    dyadic: ["mourrat2019", "paganoni2020"],
    wave: ["paganoni2020"],
    "wave-kernel": ["arjmand2016"],
  }),
};

function ofMethods(papers: Partial<Record<MethodKind, Paper[]>>): typeof CITED {
  const entries = Object.entries(papers) as [MethodKind, Paper[]][];
  return Object.fromEntries(
    entries.map(([kind, own]) => [kind, { use: `“${METHOD_NAMES[kind]}” sampling`, papers: own }]),
  );
}

/** The nonlinear micro models of a load path. */
function solidModelsOf(document: Case): string[] {
  const keys =
    document.study === "hmm"
      ? document.macro.solver === "solid" && document.macro.solid
      : document.study === "cell" && document.test;
  return keys ? [keys, ...(keys.compare ?? [])].map(({ model }) => `solid ${model}`) : [];
}

function usesOf(document: Case): string[] {
  const { study, physics } = document;
  if (study === "hmm" && document.macro.solver === "fracture") return ["hmm fracture"];
  if (study === "concrete") return [isRateExperiment(document) ? "strain rate" : "ldpm"];
  const own =
    study === "hmm"
      ? [
          ...[document.macro.time?.scheme, document.macro.solver, document.sampling.model].map((part) => `hmm ${part}`),
          document.sampling.method.kind,
        ]
      : study === "resonance"
        ? document.methods.map(({ kind }) => kind)
        : [document.coupling, ...(document.test ? ["test"] : [])];
  return [
    ...new Set([
      study,
      physics,
      `${study} ${physics}`,
      ...own,
      ...solidModelsOf(document),
      ...(isNested(document) ? ["nested"] : []),
    ]),
  ];
}

export function citationsOf(document: Case): { reference: string; uses: string[] }[] {
  const cited = usesOf(document).flatMap((key) => CITED[key] ?? []);
  return [...new Set(cited.flatMap(({ papers }) => papers))].map((paper) => ({
    reference: PAPERS[paper],
    uses: cited.filter(({ papers }) => papers.includes(paper)).map(({ use }) => use),
  }));
}
