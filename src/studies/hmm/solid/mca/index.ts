// What a part fetches when one of its runs is by multiresolution clusters.
export { mcaReport } from "./report.ts";
export { PartStandIn } from "./stand-in.ts";
