export function PinCard(): null {
  return null;
}
