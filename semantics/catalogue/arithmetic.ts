export const ARITHMETIC = {};
