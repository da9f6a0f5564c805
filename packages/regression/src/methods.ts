export * from "./functional/methods.js";
export * from "./glm/methods.js";
export * from "./m-estimation/methods.js";
export * from "./tasks/methods.js";
