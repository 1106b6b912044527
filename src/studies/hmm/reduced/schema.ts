import { record } from "../../../case/schema-tools.ts";

export const reducedBasisSchema = record({});
