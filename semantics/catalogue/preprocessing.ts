export const PREPROCESSING = {};
