import base64 from "virtual:kernels/network";
import { type Address, kernels } from "./kernels.ts";

/** The functions of `assembly/network.ts`, where each is documented. */
interface NetworkKernels {
  forwardLayer(single: boolean, layer: Address, block: number, channels: number): void;
  backwardLayer(single: boolean, layer: Address, block: number, channels: number): void;
  adam(weights: Address, gradient: Address, means: Address, squares: Address, bytes: number, rate: number): void;
}

const binary = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

export const networkKernels = new WebAssembly.Instance(new WebAssembly.Module(binary), {
  env: { memory: kernels.memory },
}).exports as unknown as NetworkKernels;
