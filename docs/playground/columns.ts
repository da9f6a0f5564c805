import type { ColumnDeclaration } from "hushstat";
import { byId, element } from "./dom.js";

/** A column as the form holds it. `domain` is the bounds or the levels, separated by commas. */
export interface Draft {
  readonly name: string;
  readonly type: "unused" | "number" | "category" | "text";
  readonly domain?: string;
  readonly isPublic?: boolean;
}

const HINTS = { unused: "", number: "low, high", category: "level, level, ...", text: "" };

function declare({ type, domain = "", isPublic }: Draft): ColumnDeclaration {
  const parts = domain
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean);
  const mark = isPublic ? { public: true } : {};
  if (type === "text") return { type, ...mark };
  if (type === "category") return { levels: parts, ...mark };
  return { ...(parts.length > 0 && { bounds: parts.map(Number) }), ...mark };
}

/** Shows a row of fields for each column, and returns a reader of the declarations in a plan's form. */
export function showColumns(drafts: readonly Draft[]): () => Record<string, ColumnDeclaration> {
  const rows = drafts.map(({ name, type, domain = "", isPublic = false }) => {
    const types = Object.keys(HINTS).map((choice) => element("option", { selected: choice === type }, choice));
    const kind = element("select", { ariaLabel: `type of ${name}` }, ...types);
    const range = element("input", { ariaLabel: `domain of ${name}`, value: domain });
    const mark = element("input", { type: "checkbox", checked: isPublic });
    const read = (): Draft => ({
      name,
      type: kind.value as Draft["type"],
      domain: range.value,
      isPublic: mark.checked,
    });
    const hint = (): void => {
      range.placeholder = HINTS[read().type];
      range.disabled = range.placeholder === "";
    };
    kind.addEventListener("change", hint);
    hint();
    const label = element("span", { title: name }, name);
    return {
      read,
      node: element("div", { className: "column" }, label, kind, range, element("label", {}, mark, " public")),
    };
  });
  byId("columns").replaceChildren(...rows.map(({ node }) => node));
  return () => {
    const used = rows.map(({ read }) => read()).filter(({ type }) => type !== "unused");
    return Object.fromEntries(used.map((draft) => [draft.name, declare(draft)]));
  };
}
