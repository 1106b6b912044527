// The kernels allocate nothing: every argument of type usize is a byte address chosen by the caller.
export { dot, addScaled, scaleAndAdd, conjugateStep, scaledProduct, combine, addMagnitudes, invert } from "./vector";
export { scale, weightedDot, recur, greatest, greatestMagnitude } from "./vector";
export { stencilProduct, stencilResidual, stencilRelax } from "./stencil";
export { cycle } from "./cycle";
export { sweepConduction2, sweepConduction3, sweepElasticity2, sweepElasticity3 } from "./elements";
export * from "./faces";
export { invertLesser, narrow, resample, stiffnessBounds, widen } from "./single";
export { interpolationWeights, restrict, prolong, coarsenStencil } from "./transfer";
export { assembleTangent, pointStrains } from "./tangents";
export { factorSupernodes, solveSupernodes } from "./supernodal";
export { slicedResidual } from "./sliced";
export { solveDense } from "./dense";
