// What Hushstat's own packages share, for Node only. It is no part of the public API, and may change in any release.
export { joinSites, type Seat } from "./node/join-sites.js";
