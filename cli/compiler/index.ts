/** The part that stands in for a compiler, and reads what compilers and build tools write. */
export { withDatabase } from "./database.js";
export { drive } from "./driver.js";
export { withObjects } from "./objects.js";
