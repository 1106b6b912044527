export function RouteFields(): null {
  return null;
}

export function RouteCards(): null {
  return null;
}
