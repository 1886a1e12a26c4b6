/** The `cexplore-cc` executable: `cexplore cc` in one word, as build tools want their compiler. */
import { loadBundle } from "./host/bundle.js";

const words = ["cc", ...process.argv.slice(2)];
const { main } = loadBundle(__dirname).exports;
main(words).then((status) => {
  process.exitCode = status;
});
