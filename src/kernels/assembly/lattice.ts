// The module for particle lattices. It shares the other kernels' memory, so that only their studies load it.
export { leap } from "./explicit";
export { facetTractions } from "./facets";
export { contactForces, contactStrains, elasticTractions } from "./particles";
export { strutTractions } from "./struts";
