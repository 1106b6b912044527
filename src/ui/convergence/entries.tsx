export function RecoveryField(): null {
  return null;
}
