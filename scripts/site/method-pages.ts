// Turns each method's page from a raw type into its reference: options, columns, guarantee and paper, from the registry.
import { Comment, CommentTag, ReflectionFlag, type DeclarationReflection, type ProjectReflection } from "typedoc";
import { describeSchema, type AnyMethod, type Plugin } from "../../packages/core/dist/index.js";
import { exportName, guaranteeOf, isTask, tableOf } from "./method-index.js";

function optionsOf(method: AnyMethod): string {
  const { properties = {}, required = [] } = describeSchema(method.options);
  const rows = Object.entries(properties).map(([name, { description = "", default: fallback, enum: choices }]) => [
    `\`${name}\``,
    required.includes(name) ? "required" : fallback === undefined ? "" : `\`${JSON.stringify(fallback)}\``,
    description + (Array.isArray(choices) ? ` One of ${choices.map((own) => `\`${own}\``).join(", ")}.` : ""),
  ]);
  return rows.length > 0 ? tableOf(["option", "default", "meaning"], rows) : "";
}

function planUseOf({ id, plan }: AnyMethod): string {
  if (!plan) return "";
  const rows = Object.entries(plan.roles).map(([name, role]) => [
    `\`${name}\``,
    `${role.many ? "one or more" : "one"}, ${role.types.join(" or ")}${role.public ? ", marked public" : ""}`,
    role.optional ? "optional" : "required",
  ]);
  const columns = rows.length > 0 ? tableOf(["key", "columns", ""], rows) : "";
  return `Write \`method: ${id}\` in a plan or a data set's question. The columns' declarations supply bounds and levels.\n\n${columns}`;
}

function describe(page: DeclarationReflection, method: AnyMethod): void {
  const sections = {
    "@group": isTask(method) ? "Tasks" : "Methods",
    "@options": optionsOf(method),
    "@inPlans": planUseOf(method),
    "@guarantee": guaranteeOf(method),
    "@paper": method.citation ? `${method.citation}.` : "",
  } as const;
  const tags = Object.entries(sections).flatMap(([tag, text]) =>
    text ? new CommentTag(tag as keyof typeof sections, [{ kind: "text", text }]) : [],
  );
  page.comment ??= new Comment([{ kind: "text", text: method.summary }]);
  page.comment.blockTags.push(...tags);
  page.type = page.defaultValue = undefined;
  page.setFlag(ReflectionFlag.Const, false);
}

/** Rewrites the methods' pages, and gives them. */
export function describeMethods(project: ProjectReflection, plugins: readonly Plugin[]): DeclarationReflection[] {
  return plugins.flatMap(({ name, methods }) =>
    methods.map((method) => {
      const module = project.children?.find((child) => child.name === name);
      const page = module?.children?.find((child) => child.name === exportName(method));
      if (!page) throw new Error(`${name} does not export ${exportName(method)}, so ${method.id} has no page.`);
      describe(page, method);
      return page;
    }),
  );
}

/** Each option that has no description, as `method.option`. */
export function undescribedOptions(plugins: readonly Plugin[]): string[] {
  return plugins.flatMap(({ methods }) =>
    methods.flatMap(({ id, options }) =>
      Object.entries(describeSchema(options).properties ?? {}).flatMap(([name, { description }]) =>
        description ? [] : `${id}.${name}`,
      ),
    ),
  );
}
