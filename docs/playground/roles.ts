import type { ColumnDeclaration } from "hushstat";
import type { AnyMethod, Role } from "hushstat/core";
import { byId, element } from "./dom.js";

function fits(column: ColumnDeclaration, role: Role): boolean {
  const type = column.type === "text" ? "text" : column.levels ? "categorical" : "numeric";
  return role.types.includes(type) && (!role.public || Boolean(column.public));
}

/** Shows a list for each role of the method, each set to a column that suits it and that no other role has taken. */
export function showRoles(method: AnyMethod, declared: Record<string, ColumnDeclaration>): void {
  const columns = Object.entries(declared).map(([name, column]) => ({ ...column, name }));
  const taken = new Set<ColumnDeclaration | undefined>();
  const fields = Object.entries(method.plan?.roles ?? {}).map(([key, role]) => {
    const suitable = columns.filter((column) => fits(column, role));
    const chosen = role.optional ? undefined : (suitable.find((column) => !taken.has(column)) ?? suitable[0]);
    taken.add(chosen);
    const choices = suitable.map((column) =>
      element("option", { value: column.name, selected: column === chosen }, column.name),
    );
    const none = role.optional && !role.many ? [element("option", { value: "" }, "none")] : [];
    const size = role.many ? Math.min(5, choices.length) : 1;
    return element(
      "label",
      {},
      key,
      element("select", { name: key, multiple: Boolean(role.many), size }, ...none, ...choices),
    );
  });
  byId("roles").replaceChildren(...fields);
}

/** The chosen columns, as the keys of an analysis. */
export function chosenRoles(): Record<string, string | string[]> {
  const entries = [...byId("roles").querySelectorAll("select")].flatMap((list) => {
    const names = [...list.selectedOptions].map(({ value }) => value).filter(Boolean);
    return names.length > 0 ? [[list.name, names.length > 1 ? names : names[0]]] : [];
  });
  return Object.fromEntries(entries);
}
