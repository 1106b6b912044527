import base64 from "virtual:kernels/lattice";
import { type Address, kernels } from "./kernels.ts";

/** The functions that `assembly/lattice.ts` lists; each is documented in its own file. */
interface LatticeKernels {
  contactStrains(lattice: Address, q: Address, strain: Address): void;
  contactForces(lattice: Address, traction: Address, forces: Address, sums: Address): void;
  elasticTractions(strain: Address, traction: Address, moduli: Address, alpha: number, bytes: number): void;
  facetTractions(law: Address, q: Address, strain: Address, before: Address, traction: Address, history: Address): void;
  strutTractions(law: Address, strain: Address, traction: Address, c0Step: number): number;
  leap(motion: Address, dt: number, damping: number, rate: number, loadFactor: number): void;
}

const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export const latticeKernels = new WebAssembly.Instance(new WebAssembly.Module(binary), {
  env: { memory: kernels.memory },
}).exports as unknown as LatticeKernels;
