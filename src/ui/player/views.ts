// One request brings all three.
export { CurvesPlot } from "./CurvesPlot.tsx";
export { PlayerBar } from "./PlayerBar.tsx";
export { SpaceTime } from "./SpaceTime.tsx";
