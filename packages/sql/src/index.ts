export { openDatabase, type Database, type DatabaseOptions } from "./database.js";
