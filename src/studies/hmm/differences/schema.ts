import { record } from "../../../case/schema-tools.ts";

export const differencesSchema = record({});
