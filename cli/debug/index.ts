/** The part that holds the debugger. */
export { Debugger } from "./debugger.js";
export { converse } from "./dialogue.js";
