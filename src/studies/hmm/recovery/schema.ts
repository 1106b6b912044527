export const recoveryKeys = {};
