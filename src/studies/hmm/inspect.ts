import { withArena } from "../../kernels/heap.ts";
import type { Result } from "../result.ts";
import type { Focus } from "../study.ts";
import type { HmmCase } from "./schema.ts";

/** Its code is fetched when a point is first opened, since the first picture needs none of it. */
export async function inspect(document: HmmCase, focus: Focus): Promise<Result<object>> {
  const { inspectPoint } = await import("./routes/inspection.ts");
  return withArena((arena) => inspectPoint(document, focus, arena));
}
