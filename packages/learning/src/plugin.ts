import type { Plugin } from "@hushstat/core";
import * as methods from "./methods.js";

/** This package's methods, for a registry. */
export const plugin: Plugin = { name: "@hushstat/learning", interfaceVersion: 1, methods: Object.values(methods) };
