export const MEMORY = {};
