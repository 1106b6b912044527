import { elevated } from "../elevated.ts";
import type { Mesh } from "../mesh.ts";

export function cubicMesh(mesh: Mesh): Mesh {
  return elevated(mesh, 3);
}
