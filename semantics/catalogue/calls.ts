export const CALLS = {};
