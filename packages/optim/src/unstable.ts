/**
 * The parts that other training methods share with these. Any release may change them, so depend on one exact version.
 *
 * @module
 */
export { visitRow } from "./models/inputs.js";
export type { TableModel, TableSpec } from "./models/table.js";
export { subjectOf, subjectOptions, type Subject, type SubjectOptions } from "./training/subject.js";
export { withParameters } from "./training/trained-model.js";
