export const routeKeys = {};
