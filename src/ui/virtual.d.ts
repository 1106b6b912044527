declare module "virtual:colour-maps" {
  export const VIRIDIS: Uint8Array;
  export const HEAT: Uint8Array;
  export const DIVERGING: Uint8Array;
}
