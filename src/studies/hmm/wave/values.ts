/** The waves that can run beside a multiscale one, in the order in which they are drawn, and the colour of each. */
export const COMPANIONS = {
  arithmetic: { name: "Arithmetic mean", group: 4 },
  harmonic: { name: "Harmonic mean", group: 5 },
  underResolved: { name: "Under-resolved", group: 6 },
  resolved: { name: "Resolved", group: 3 },
  homogenized: { name: "Homogenized", group: 2 },
  boussinesq: { name: "Improved Boussinesq", group: 7 },
  plain: { name: "FE-HMM", group: 1 },
};

export type CompanionName = keyof typeof COMPANIONS;
