/** The sections of the experiments on the confinement-shear lattice. */
export const rateSections = {};
