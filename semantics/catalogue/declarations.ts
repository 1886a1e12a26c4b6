export const DECLARATIONS = {};
