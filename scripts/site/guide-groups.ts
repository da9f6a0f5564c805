// Groups the site's guides as the README does, so that one list serves both.
import { readFileSync } from "node:fs";
import { ReflectionGroup, type DocumentReflection, type ProjectReflection } from "typedoc";

const titleIn = (text: string): string | undefined => /^# (.+)/.exec(text)?.[1];

/** The titles of the guides under each heading of the README's list. */
function listedGuides(): [string, (string | undefined)[]][] {
  const [, ...groups] = readFileSync("README.md", "utf8").split("\n## Documentation\n")[1].split("\n### ");
  return groups.map((text) => [
    text.slice(0, text.indexOf("\n")),
    [...text.matchAll(/\]\((docs\/[\w-]+\.md)\)/g)].map(([, path]) => titleIn(readFileSync(path, "utf8"))),
  ]);
}

/** Names each guide by its title and groups them. It gives those that the README does not list. */
export function groupGuides(project: ProjectReflection): DocumentReflection[] {
  const guides = project.documents ?? [];
  for (const guide of guides) guide.name = titleIn(guide.content[0].text) ?? guide.name;
  const listed = listedGuides();
  listed[0][1].push("Method index");
  const groups = listed.map(([heading, titles]) => {
    const group = new ReflectionGroup(heading, project);
    group.children = titles.flatMap((title) => guides.filter(({ name }) => name === title));
    return group;
  });
  const packages = new ReflectionGroup("Packages", project);
  packages.children = project.children ?? [];
  project.groups = [...groups, packages];
  return guides.filter((guide) => !groups.some(({ children }) => children.includes(guide)));
}
