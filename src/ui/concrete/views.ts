// One request brings all three.
import "../../studies/concrete/labels.ts";
import "../styles/concrete.css";

export { Cards } from "./Cards.tsx";
export { Panel } from "./Panel.tsx";
export { Panes } from "./Panes.tsx";
