// What Hushstat's own packages share. It is no part of the public API, and may change in any release.
export { BUILT_IN, builtInPlugins } from "./built-in.js";
